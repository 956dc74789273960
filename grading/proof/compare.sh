#!/bin/bash
# usage: compare.sh RUNS FILE...
#
# Gives each right and wrong lock to five ways of testing, and prints how they did.
# `make compare` builds what it needs; docs/compare.md explains the table.
set -euo pipefail
BUILD=${BUILD:-build}
out=$BUILD/compare
ways=(pthreads tsan helgrind stress explore)

right_runs() { echo $(($1 < 3 ? $1 : 3)); }
finding_of() { sed -n 's/^ \* Finding: //p' "$1"; }
lab_of() { cut -d / -f 2 <<<"$1"; }

# usage: build_hammer FILE PROGRAM FLAG...
build_hammer() {
    local file=$1 program=$2 lab
    lab=$(lab_of "$file")
    shift 2
    local compile=("${CC:-gcc}" -std=gnu11 -D_GNU_SOURCE -O2 -g -w -pthread -Iharness -Iharness/include "$@")
    "${compile[@]}" -I"labs/$lab" -include "${lab#*-}.h" -c "$file" -o "$program.o"
    "${compile[@]}" "$program.o" harness/bench/compare_hammer.c -o "$program"
}

# usage: run_engine FILE ENGINE SEED. Stops at the first test that fails, as the hammer does.
run_engine() {
    local runner=("$BUILD/futexlab-run" --solution "$BUILD/solution/${1%.c}.so"
        --tests "$BUILD/labs/$(lab_of "$1")/tests.so") test
    for test in $("${runner[@]}" --list); do
        "${runner[@]}" --test "$test" --engine "$2" --seed "$3" --runs 48 || return
    done
}

# usage: try WAY FILE PROGRAM SEED. The status is 0 for a pass, 2 or 3 if the way itself failed.
try() {
    case $1 in
    pthreads) "$3" 100 ;;
    tsan) TSAN_OPTIONS=halt_on_error=1 "${fixed_addresses[@]}" "$3.tsan" 100 ;;
    helgrind)
        valgrind --quiet --tool=helgrind --fair-sched=try --read-inline-info=no \
            --error-exitcode=1 --exit-on-first-error=yes "$3" 300
        ;;
    *) run_engine "$2" "$1" "$4" ;;
    esac
}

# usage: judge RUNS FILE. Prints a row for each run. A way stops at its first wrong verdict.
judge() {
    local file=$2 finding program way seed runs began status verdict
    finding=$(finding_of "$file")
    program=$out/$(tr / _ <<<"${file%.c}")
    runs=$1
    [ -n "$finding" ] || runs=$(right_runs "$runs")
    build_hammer "$file" "$program"
    build_hammer "$file" "$program.tsan" -fsanitize=thread

    for way in "${ways[@]}"; do
        for seed in $(seq "$runs"); do
            began=$(date +%s%N) status=0
            try "$way" "$file" "$program" "$seed" >"$program.$way.log" 2>&1 || status=$?
            verdict=fails
            case $status in 0) verdict=passes ;; 2 | 3 | 126 | 127) verdict=broken ;; esac
            ! grep -q 'FATAL: ThreadSanitizer' "$program.$way.log" || verdict=broken
            echo "$way $file ${finding:-right} $verdict $((($(date +%s%N) - began) / 1000000))"
            case ${finding:+wrong}$verdict in wrongfails | passes) ;; *) break ;; esac
        done
    done 2>/dev/null
}

# libtsan of gcc 12 aborts under the address randomisation of newer kernels.
fixed_addresses=(setarch -R)
setarch -R true 2>/dev/null || fixed_addresses=()
ulimit -c 0
ulimit -n 1024

if [ "$1" = --one ]; then
    judge "$2" "$3"
    exit
fi

runs=$1
shift
if ! [[ $runs =~ ^[1-9][0-9]*$ ]]; then
    echo 'RUNS must be a whole number above 0.' >&2
    exit 2
fi
rm -rf "$out"
mkdir -p "$out"
# A lock that only costs too much, or breaks a rule of its lab, is no bug for the usual ways to find.
for file; do
    case $(finding_of "$file") in rule | over-budget) ;; *) echo "$file" ;; esac
done | xargs -n 1 -P "${JOBS:-$(nproc)}" bash "$0" --one "$runs" >"$out/runs.txt"

sort -k 5n "$out/runs.txt" |
    awk -v runs="$runs" -v right_runs="$(right_runs "$runs")" -f grading/proof/compare.awk
echo "Every run is in $out/runs.txt."
