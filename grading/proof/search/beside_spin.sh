#!/usr/bin/env bash
# Times the explorer beside Spin, each from its source text to its verdict. Run by make bench-search.
set -euo pipefail

build=$(realpath "${BUILD:-build}")
rounds=${ROUNDS:-7}
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

explorer_build() {
    gcc @"$root/harness/solution.flags" -I"$root/harness/include" -I"$root/labs/08-mutex3" \
        -c "$root/solutions/08-mutex3/mutex3.c" -o mutex3.o
    gcc -shared -Wl,-z,now,-z,relro,-Bsymbolic,@"$build/harness/wraps.options" mutex3.o -o mutex3.so
}

explorer_search() {
    "$build/futexlab-run" --solution ./mutex3.so --tests "$build/grading/proof/search/tests.so" \
        --engine explore --test "tasks_$1" --record-fd 3 3>record >/dev/null
}

spin_build() {
    spin -DTASKS="$1" -a "$root/grading/proof/search/mutex3.pml"
    gcc "$2" -w -DSAFETY pan.c -o pan
}

spin_search() {
    ./pan -w18 >verdict
}

# Runs a command, and adds its microseconds to the file that the first argument names.
timed() {
    local start=${EPOCHREALTIME/[.,]/}
    "${@:2}"
    echo $((${EPOCHREALTIME/[.,]/} - start)) >>"$1"
}

median() {
    sort -n "$1" | sed -n "$(((rounds + 1) / 2))p"
}

# name, tasks, states. The last column is this tool's total over the explorer's.
row() {
    awk -v name="$1" -v tasks="$2" -v states="$3" -v compile="$(median "$1.$2.build")" \
        -v search="$(median "$1.$2.search")" \
        -v ours=$(($(median "explorer.$2.build") + $(median "explorer.$2.search"))) \
        'BEGIN { printf "%5d  %-9s %8d %9.1f %9.1f %9.1f %6.1f\n", tasks, name, states,
                 compile / 1000, search / 1000, (compile + search) / 1000, (compile + search) / ours }'
}

echo "Medians of $rounds interleaved rounds, in ms. Spin's verifier is built at three levels."
echo "tasks  tool        states   compile    search     total  ratio"
for tasks in 3 4; do
    for _ in $(seq "$rounds"); do
        timed "explorer.$tasks.build" explorer_build
        timed "explorer.$tasks.search" explorer_search "$tasks"
        grep -q '"complete": *true' record
        for level in -O0 -O1 -O2; do
            timed "spin$level.$tasks.build" spin_build "$tasks" "$level"
            timed "spin$level.$tasks.search" spin_search
            grep -q 'errors: 0' verdict
        done
    done
    row explorer "$tasks" "$(sed 's/.*"states": *\([0-9]*\).*/\1/' record)"
    for level in -O0 -O1 -O2; do
        row "spin$level" "$tasks" "$(awk '/states, stored/ { print $1 }' verdict)"
    done
done
