#!/usr/bin/env bash
# Times what a student waits for, in a fresh clone of the last commit. Run by make bench-waits.
set -euo pipefail
unset MAKEFLAGS MFLAGS MAKELEVEL

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
git clone --quiet . "$scratch/clone"
cd "$scratch/clone"

# usage: timed LABEL EXPECTED_TEXT MAKE_ARGUMENT...
timed() {
    local label=$1 expected=$2
    shift 2
    command time -f '%e %M' -o "$scratch/usage" make "$@" >"$scratch/printed" 2>&1 || true
    grep -qF -- "$expected" "$scratch/printed" || { cat "$scratch/printed" && exit 1; }
    tail -n 1 "$scratch/usage" |
        awk -v label="$label" '{ printf "%-36s %6.2f s %5d MiB\n", label, $1, $2 / 1024 }'
}

echo "Elapsed time on $(nproc) cores, make included, and the largest process."
timed 'first make grade' 'Score: 0/' grade
cp solutions/05-caslock/wrong/retakes_as_one.c labs/05-caslock/caslock.c
timed 'the tempting caslock, to its trace' 'lost wakeup' grade LAB=caslock
for folder in solutions/[0-9]*; do
    timed "reference of ${folder#*/}" 'Score: 10/10' grade LAB="${folder#*-}" SUBMISSION=solutions
done
timed 'all references' 'Score: 220/220' grade SUBMISSION=solutions
