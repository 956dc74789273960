#!/bin/sh
# Gradescope runs this once, as root, while it builds the image.
set -eu
course=${AUTOGRADER:-/autograder}/source/futexlab

if ! command -v make >/dev/null; then
    apt-get -qq update
    apt-get -qq install -y make
fi
make -C "$course" all

# Submissions run as other users, who must be able to read the tests.
chmod -R a+rX "$course"
