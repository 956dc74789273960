#!/bin/sh
# usage: parallel.sh CLASS OUTPUT SHARDS [OPTION OF GNU PARALLEL]...
#
# Grades a class in shards, which it keeps in OUTPUT.shards, and merges them into OUTPUT. Run it
# again to resume. With `--sshlogin HOST,HOST --workdir .` the shards go to machines that share
# this folder and have futexlab on their PATH. Set FUTEXLAB_COURSE to choose the labs.
set -eu
if [ $# -lt 3 ]; then
    sed -n '2s/^# //p' "$0" >&2
    exit 2
fi
class=$1 output=${2%/} shards=$3
shift 3

# The program that belongs to this script, when installed and in a checkout.
here=$(cd "$(dirname "$0")" && pwd)
PATH=$PATH:$here/build:$here/../../build

# Status 1 only says that some student failed a lab. Parallel stops at anything worse.
# shellcheck disable=SC2016
job='futexlab batch "$1" --output "$2.shards/$3-of-$4" --shard "$3/$4" --jobs 1 >/dev/null || [ $? = 1 ]'
seq "$shards" | parallel --halt soon,fail=1 --env FUTEXLAB_COURSE "$@" --quote \
    sh -c "$job" sh "$class" "$output" {} "$shards" || exit 3
futexlab merge "$output.shards"/*-of-"$shards" --output "$output"
