#!/bin/sh
# usage: bench.sh STUDENTS LAB...
#
# Measures a batch of distinct submissions of these labs, then one submission of the whole
# course on half a core. Three files in four are right answers, which take the longest.
set -eu
. grading/packaging/copy.sh
students=$1
shift
labs=$*
make_scratch

now() { date +%s.%N; }
since() { awk -v from="$1" -v to="$(now)" 'BEGIN { printf "%.1f", to - from }'; }

# Each file gets its own constant, so that no two compile to the same object.
generate_class() {
    for lab in $labs; do
        folder=solutions/$lab
        file=${lab#*-}.c
        for student in $(seq "$students"); do
            if [ $(((student + ${#file}) % 4)) = 0 ]; then
                set -- "$folder"/wrong/*.c
            else
                set -- "$folder/$file" "$folder"/right/*.c
            fi
            shift $((student / 4 % $#))
            [ -e "$1" ] || set -- "$folder/$file"
            mkdir -p "$scratch/class/$student"
            { cat "$1" && echo "const int student_number = $student;"; } >"$scratch/class/$student/$file"
        done
    done
}

# Prints the resident KiB of a process, and of it with all below it. Shared pages count each time.
memory_of() {
    ps -e -o pid= -o ppid= -o rss= | awk -v top="$1" '
        { parent[$1] = $2; size[$1] = $3 }
        END {
            for (process in size) {
                for (at = process; at != top && at in parent; at = parent[at]) {}
                if (at == top) all += size[process]
            }
            print size[top] + 0, all + 0
        }'
}

# Runs the command, and sets $seconds, $own_mib and $all_mib. The peaks are sampled.
measure() {
    start=$(now)
    "$@" >"$scratch/log" 2>&1 &
    process=$!
    : >"$scratch/samples"
    while memory=$(memory_of "$process") && [ "${memory%% *}" != 0 ]; do
        echo "$memory" >>"$scratch/samples"
        sleep 0.5
    done
    wait "$process" || [ $? = 1 ] || fail "$(tail "$scratch/log")"
    seconds=$(since "$start")
    own_mib=$(awk '$1 > most { most = $1 } END { printf "%.1f", most / 1024 }' "$scratch/samples")
    all_mib=$(awk '$2 > most { most = $2 } END { printf "%.0f", most / 1024 }' "$scratch/samples")
}

score_in() { sed -n 's/^  "score": \(.*\),$/\1/p' "$1"; }

if [ "$students" -gt 0 ]; then
    generate_class
    for pass in 'first run' 'nothing changed'; do
        measure "$FUTEXLAB" batch "$scratch/class" --output "$scratch/results" --lab "$labs"
        echo "$students students on $(nproc) cores, $pass: $seconds s;" \
            "peak $own_mib MiB in the parent, $all_mib MiB in all"
    done
fi

measure "$FUTEXLAB" autograde solutions --write "json=$scratch/free.json"
echo "whole course, $(nproc) cores: $seconds s; peak $all_mib MiB; score $(score_in "$scratch/free.json")"

# A busy loop on the same core leaves the grader half of it, or a little more while it runs threads.
core=$(taskset -cp $$ | sed 's/.*: //; s/[,-].*//')
taskset -c "$core" sh -c "while kill -0 $$ 2>/dev/null; do :; done" &
rival=$!
measure taskset -c "$core" "$FUTEXLAB" autograde solutions \
    --write "json=$scratch/half.json"
kill "$rival"
echo "whole course, half a core: $seconds s; peak $all_mib MiB; score $(score_in "$scratch/half.json")"
[ "$(score_in "$scratch/free.json")" = "$(score_in "$scratch/half.json")" ] || fail "The scores differ."
