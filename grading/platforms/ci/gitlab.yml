# Copy to .gitlab-ci.yml in the students' repository.
#
# The grader comes from the git URL in the CI/CD variable FUTEXLAB_URL, so editing the tests changes
# no score. Publish the handout there: whatever a student's job can fetch, the student can read.
grade:
  image: debian:bookworm-slim
  timeout: 15 minutes
  before_script:
    - apt-get -qq update
    - apt-get -qq install -y --no-install-recommends ca-certificates git make
  script:
    - course=$(mktemp -d) && chmod 755 "$course"
    - git clone --quiet --depth 1 "${FUTEXLAB_URL:?set this variable to the repository of the course}" "$course"
    - make -C "$course" all
    - PATH="$course/build:$PATH"
    - futexlab autograde . --write junit=junit.xml --write html=report.html
  artifacts:
    when: always
    paths: [report.html]
    reports:
      junit: junit.xml
