#!/bin/sh
# usage: submit.sh ARCHIVE [FOLDER]
#
# Packs the file of each lab in FOLDER (default: labs) that is no longer the stub.
set -eu
. grading/packaging/copy.sh

# In the container image, the learner's folder is not the course's.
in_work() {
    case $1 in
    /*) printf '%s\n' "$1" ;;
    *) printf '%s\n' "${FUTEXLAB_WORK:+$FUTEXLAB_WORK/}$1" ;;
    esac
}

# Prints each file that the grader would take, under any name and at any depth.
graded_files() {
    "$FUTEXLAB" compile-commands --submission "$work" ${COURSE:+--course "$COURSE"} >"$scratch/commands"
    sed -n 's/^ *"file": "\(.*\)",$/\1/p' "$scratch/commands" | sed 's/\\\(["\\]\)/\1/g'
}

# usage: find_work LAB     Prints the lab's file, if it is no longer the stub.
find_work() {
    name=${1#*-}
    elsewhere=$(grep -iE "/([0-9]+[-_ ])?$name([-_ (][^/]*)?\.c(\.c|\.txt)?\$" "$scratch/graded" | head -n 1)
    for path in "$work/$1/$name.c" "$work/$name.c" "$elsewhere"; do
        if [ -f "$path" ] && ! cmp -s -- "$path" "labs/$1/tests/starter.txt"; then
            printf '%s\n' "$path"
            return
        fi
    done
}

archive=$(in_work "$1") work=$(in_work "${2:-labs}")

make_scratch
graded_files >"$scratch/graded"
mkdir "$scratch/work"
set --
for lab in $(every_lab); do
    path=$(find_work "$lab")
    [ -n "$path" ] || continue
    cp -- "$path" "$scratch/work/${lab#*-}.c"
    set -- "$@" "${lab#*-}.c"
done
[ $# -gt 0 ] || fail "No lab in $work is started, so there is nothing to hand in. Try: make grade"
pack "$archive" "$scratch/work" "$@"
echo "Hand in $archive. It holds: $*"
