# docker build -t futexlab .                           for a learner
# docker build -t futexlab-grader --target grader .    for an instructor
#
# BASE may be any recent Debian or Ubuntu. See docs/docker.md.
ARG BASE=debian:bookworm-slim

FROM ${BASE} AS tools
ENV LANG=C.UTF-8
# Slim images throw manual pages away as they install them; the learner needs futex(2).
RUN rm -f /etc/dpkg/dpkg.cfg.d/docker /etc/dpkg/dpkg.cfg.d/excludes \
    && apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
        make gcc libc6-dev libcmocka-dev libjansson-dev libinih-dev libelf-dev libdw-dev \
        libseccomp-dev libxxhash-dev libarchive-dev libcsv-dev \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --non-unique --uid 1000 --create-home --shell /bin/bash learner \
    && install -d -o learner /work
ENV FUTEXLAB_WORK=/work SETUP=no PATH=/opt/futexlab/build:$PATH

FROM tools AS grader
COPY . /opt/futexlab
RUN make -C /opt/futexlab all && chmod -R a+rX /opt/futexlab
USER learner
WORKDIR /work
ENTRYPOINT ["futexlab"]
CMD ["--help"]

FROM tools AS learner
RUN apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
        gdb valgrind lcov strace nano vim-tiny tmux less zip man-db manpages manpages-dev \
    && rm -rf /var/lib/apt/lists/*
COPY . /opt/futexlab
RUN make -C /opt/futexlab prebuilt && chmod -R a+rX /opt/futexlab
ENV EDITOR=nano
USER learner
WORKDIR /work
ENTRYPOINT ["/bin/sh", "/opt/futexlab/grading/image/start.sh"]
