#!/bin/sh
# usage: run.sh SECONDS FUZZER...
#
# Each starts from seeds/NAME, and keeps its corpus, its log and any input that fails beside itself.
set -eu
seconds=$1
shift
failed=0
# Recording a stack for each allocation is slow. A failing input shows them when it is run alone.
export ASAN_OPTIONS=malloc_context_size=0
for fuzzer; do
    name=${fuzzer##*/}
    mkdir -p "$fuzzer.corpus"
    if "$fuzzer" -max_total_time="$seconds" -max_len=4096 -timeout=10 \
        -entropic_scale_per_exec_time=1 -artifact_prefix="$fuzzer." \
        "$fuzzer.corpus" "$(dirname "$0")/seeds/$name" >"$fuzzer.log" 2>&1; then
        echo "ok    $name: $(tail -n 1 "$fuzzer.log")"
    else
        echo "FAIL  $name"
        grep -v '^#[0-9]' "$fuzzer.log" | tail -n 60
        failed=$((failed + 1))
    fi
done
echo "$(($# - failed)) passed, $failed failed"
[ "$failed" = 0 ]
