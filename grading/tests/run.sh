#!/bin/sh
# usage: run.sh TEST...
#
# Runs test programs, test scripts and `course` (the course check) side by side, from the top of the
# repository. Shows the output of those that fail, and ends with "N passed, N failed".
#
# It counts cmocka's cases and lines of "ok" and "not ok". A test with neither counts once.
set -eu
BUILD=${BUILD:-build}
export BUILD
# A test that calls make must not inherit this one's variables or its job server.
unset MAKEFLAGS MFLAGS MAKELEVEL ONLY LAB SUBMISSION
logs=$BUILD/test-logs

run_one() {
    log=$logs/$(echo "$1" | tr / _).log
    case $1 in
    course) set -- "$1" "$BUILD/futexlab" check ;;
    *.sh) set -- "$1" "$(head -n 1 "$1" | grep -o bash || echo sh)" "$1" ;;
    *) set -- "$1" "$1" ;;
    esac
    name=${1#"$BUILD"/}
    shift
    status=0
    "$@" >"$log" 2>&1 </dev/null || status=$?
    passed=$(grep -acE '^(\[ +OK \]|ok )' "$log" || true)
    if [ "$status" = 0 ]; then
        [ "$passed" -gt 0 ] || passed=1
        echo "$passed 0" >"$log.count"
        echo "ok    $name ($passed)"
    else
        failed=$(grep -aE '^(\[  FAILED  \] [a-z_]|not ok )' "$log" | sort -u | wc -l)
        [ "$failed" -gt 0 ] || failed=1
        echo "$passed $failed" >"$log.count"
        printf 'FAIL  %s\n%s\n' "$name" \
            "$(grep -avE '^(\[ +(OK|RUN) +\]|ok )' "$log" | tail -n 60 | sed 's/^/      /')"
    fi
}

if [ "${1:-}" = --one ]; then
    run_one "$2"
    exit
fi
if [ $# = 0 ]; then
    echo 'No test has such a name. They are harness/tests/*_test.*, grading/tests/*_test.* and course.'
    exit 2
fi

rm -rf "$logs"
mkdir -p "$logs"
# Backwards, so that the long ones start first.
printf '%s\n' "$@" | tac | xargs -n 1 -P "$(nproc)" sh "$0" --one
awk '{ passed += $1; failed += $2 }
     END { printf "%d passed, %d failed\n", passed, failed; exit (failed > 0) }' "$logs"/*.count
