#!/bin/sh
# usage: bundle.sh gradescope ZIP | autolab FOLDER | dist FOLDER
#
# Packs the course's sources: for a platform without the solutions, or whole for a release.
set -eu
. grading/packaging/copy.sh
output=$2
make_scratch
top=$scratch/top

case $1 in
gradescope)
    case $output in *.zip) ;; *) fail "Gradescope takes a zip, so OUTPUT must end in .zip." ;; esac
    copy_course "$top/futexlab"
    install -m 755 grading/platforms/gradescope/setup.sh grading/platforms/gradescope/run_autograder "$top"
    pack "$output" "$top" setup.sh run_autograder futexlab
    echo "Upload $output as the assignment's autograder."
    ;;
autolab)
    copy_course "$top/futexlab"
    pack "$output/autograde.tar" "$top" futexlab
    cp -- grading/platforms/autolab/autograde-Makefile "$output"
    echo "Upload the two files in $output, and create these problems:"
    "$FUTEXLAB" labs ${COURSE:+--course "$COURSE"} | cut -f 2,3
    ;;
dist)
    name=$("$FUTEXLAB" --version | tr ' ' -)
    # shellcheck disable=SC2046
    copy_labs "$top/$name" $(every_lab)
    copy_paths "$top/$name" Makefile README.md LICENSE Dockerfile docs grading harness solutions \
        .ci .clang-format .clang-tidy .dockerignore .gitignore .shellcheckrc
    pack "$output/$name.tar.gz" "$top" "$name"
    echo "$output/$name.tar.gz holds the whole course, solutions included."
    ;;
esac
