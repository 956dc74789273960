#!/bin/sh
# The entry point of a PrairieLearn question, in an image that has futexlab installed.
# The question's tests/labs.txt names its labs.
set -eu
top=${GRADE_FOLDER:-/grade}

labs=$(tr -s '[:space:]' ' ' <"$top/tests/labs.txt")
mkdir -p "$top/results"
chmod go-w "$top/results" || true
futexlab autograde "$top/student" --lab "$labs" \
    --write "prairielearn=$top/results/results.json" || test -s "$top/results/results.json"
