#!/bin/sh
# usage: own_coverage.sh FOLDER
#
# Builds the project for gcov in FOLDER, runs its tests, and reports on harness/ and grading/.
set -eu
build=$1
counts=$build/coverage.info

mkdir -p "$build"
find "$build" -name '*.gcda' -delete

# The forked processes of the stress engine save their counts through __gcov_dump.
status=0
"${MAKE:-make}" test BUILD="$build" CFLAGS='-O2 -g --coverage -fprofile-update=atomic' \
    LDFLAGS='-Wl,-u,__gcov_dump' || status=$?

capture() {
    lcov --quiet --capture --directory "$build/harness" --directory "$build/grading" \
        --base-directory . "$@" 2>"$build/lcov.log" || { cat "$build/lcov.log" >&2 && exit 3; }
}
capture --initial --output-file "$counts.built"
capture --output-file "$counts.ran"
lcov --quiet --add-tracefile "$counts.built" --add-tracefile "$counts.ran" --output-file "$counts"
lcov --quiet --extract "$counts" "$PWD/harness/*" "$PWD/grading/*" --output-file "$counts"
lcov --quiet --remove "$counts" '*/tests/*' --output-file "$counts"
genhtml --quiet --legend --title futexlab --prefix "$PWD" --output-directory "$build/html" "$counts"

awk -F '[:,]' -v root="$PWD/" '
    $1 == "SF" { split(substr($0, length("SF:" root) + 1), part, "/"); folder = part[1] "/" part[2] }
    $1 == "DA" { all[folder]++; all["total"]++; ran[folder] += $3 > 0; ran["total"] += $3 > 0 }
    END {
        for (name in all)
            printf "%-20s %5d of %5d lines  %5.1f%%\n", name, ran[name], all[name],
                100 * ran[name] / all[name]
    }' "$counts" | sort
echo "Every line with its count:  $build/html/index.html"
exit "$status"
