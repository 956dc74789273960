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

archive=$(in_work "$1") work=$(in_work "${2:-labs}")

make_scratch
mkdir "$scratch/work"
set --
for lab in $(every_lab); do
    file=${lab#*-}.c
    for path in "$work/$lab/$file" "$work/$file"; do
        [ -f "$path" ] || continue
        if ! cmp -s -- "$path" "labs/$lab/tests/starter.txt"; then
            cp -- "$path" "$scratch/work"
            set -- "$@" "$file"
        fi
        break
    done
done
[ $# -gt 0 ] || fail "No lab in $work is started, so there is nothing to hand in. Try: make grade"
pack "$archive" "$scratch/work" "$@"
echo "Hand in $archive. It holds: $*"
