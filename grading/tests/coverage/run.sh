#!/bin/sh
# usage: run.sh FOLDER
#
# Builds the project for gcov in FOLDER, runs its tests, and reports on harness/ and grading/.
# FOLDER holds counters.o already: counters.c says how the counts of every process arrive.
set -eu
build=$1
here=$(cd "$(dirname "$0")" && pwd)
folder=$(cd "$build" && pwd)
lines=$build/coverage.info

# In the environment, these also reach the tests that link a copy of the project.
counting='--coverage -fprofile-update=atomic -fdata-sections'
export HARNESS_CFLAGS="$counting" GRADING_CFLAGS="-O0 $counting"
export LDFLAGS="$folder/counters.o -lgcov -Wl,-T,$here/counters.ld \
-Wl,--wrap=__gcov_init,--wrap=close_descriptors_from"
export FUTEXLAB_COUNTS="$folder/counts"

save_counts() {
    find "$build" -name '*.gcda' -delete
    for program in "$build"/futexlab* "$build"/harness/tests/*_test "$build"/grading/tests/*_test; do
        [ ! -x "$program" ] || FUTEXLAB_SAVE_COUNTS=1 "$program"
    done
}

capture() {
    lcov --quiet --capture --directory "$build/harness" --directory "$build/grading" \
        --base-directory . "$@" 2>"$build/lcov.log" || { cat "$build/lcov.log" >&2 && exit 3; }
}

# The first capture gives the files that never ran their zeros.
collect_lines() {
    capture --initial --output-file "$lines.built"
    capture --output-file "$lines.ran"
    lcov --quiet --add-tracefile "$lines.built" --add-tracefile "$lines.ran" --output-file "$lines"
    lcov --quiet --extract "$lines" "$PWD/harness/*" "$PWD/grading/*" --output-file "$lines"
    lcov --quiet --remove "$lines" "$PWD/*/tests/*" --output-file "$lines"
}

print_shares() {
    awk -F '[:,]' -v root="$PWD/" '
        function count(name) { all[name]++; ran[name] += $3 > 0 }
        $1 == "SF" { split(substr($0, length("SF:" root) + 1), part, "/") }
        $1 == "DA" { count(part[1]); count(part[1] "/" part[2]) }
        END {
            for (name in all)
                printf "%-20s %5d of %5d lines  %5.1f%%\n", name, ran[name], all[name],
                    100 * ran[name] / all[name]
        }' "$lines" | LC_ALL=C sort
}

: >"$FUTEXLAB_COUNTS"
chmod a+w "$FUTEXLAB_COUNTS" # some tests start the grader as another user
status=0
# `make compare` alone builds the hammer, but its lines count too.
"${MAKE:-make}" BUILD="$build" "$build/harness/bench/compare_hammer.o" test || status=$?
save_counts
collect_lines
genhtml --quiet --legend --title futexlab --prefix "$PWD" --output-directory "$build/html" "$lines"
print_shares
echo "Every line with its count:  $build/html/index.html"
exit "$status"
