#!/bin/bash
# The command line of futexlab-run, on one lab.
set -u
build=${BUILD:-build}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
failures=0

cp labs/02-spinlock/tests/starter.txt "$work/starter.c"
stub=$work/solution$work/starter.so
solution=$work/solution/solutions/02-spinlock/spinlock.so
make BUILD="$work" SETUP=no LAB=spinlock "$solution" "$stub" >"$work/make.log" 2>&1 ||
    cat "$work/make.log"

# usage: expect NAME STATUS PATTERN OPTION... The pattern is sought in the output and the record.
expect() {
    "$build/futexlab-run" --solution "$solution" --tests "$build/labs/02-spinlock/tests.so" \
        --record-fd 3 --runs 2 "${@:4}" >"$work/output" 2>&1 3>"$work/record"
    local status=$?
    if [ "$status" = "$2" ] && cat "$work/output" "$work/record" | grep -qE -- "$3" &&
        jq empty "$work/record"; then
        echo "ok $1"
    else
        echo "not ok $1: status $status"
        sed 's/^/# /' "$work/output"
        failures=$((failures + 1))
    fi
}

one=(--test two_take_turns)
expect 'a right answer passes' 0 '^  ok 1 two_take_turns$' "${one[@]}"
expect 'a stub fails, with its line' 1 'not written yet.*"line":[1-9]' "${one[@]}" --solution "$stub"
expect 'stress names its seed' 1 '"seed":9' "${one[@]}" --solution "$stub" --engine stress --seed 9
expect 'the list has the scenarios' 0 '"name":"trylock_competes","scenarios":\[\{"index":1' --list
expect 'a view has moves' 0 '"token":"A"' "${one[@]}" --view
expect 'a schedule may not fit' 2 '"status":"misfit"' "${one[@]}" --schedule F
expect 'an unknown test lists the others' 2 '^  trylock_competes$' --test nope
expect 'an unknown engine lists the others' 2 'both, explore or stress' --engine fast
expect 'an unknown option shows the usage' 2 'usage: ' --colour
expect 'a seed is a number' 2 "not '-1'" --seed -1
expect 'the descriptor must be open' 2 'not open' --record-fd 99
expect 'a missing solution is the fault of the harness' 3 'cannot load the solution' --solution nope
[ "$failures" = 0 ]
