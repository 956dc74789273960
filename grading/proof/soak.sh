#!/bin/bash
# usage: soak.sh GRADINGS SOLUTION_FOLDER...
#
# Grades right answers GRADINGS times, and some wrong ones, each with a seed of its own and under
# four conditions. docs/soak.md describes them. Exits with 1 if any grade is not what it should be.
set -euo pipefail
BUILD=${BUILD:-build}
out=$BUILD/soak

# The explorer does the same work every time, so most gradings spend theirs on the real kernel.
both_engines_every=4
wrong_answer_every=7
stress_runs=4

# usage: add_family PID. Adds the process and all below it to `family`.
add_family() {
    local list children child
    family+=("$1")
    for list in /proc/"$1"/task/*/children; do
        children=()
        read -ra children 2>/dev/null <"$list" || true
        for child in "${children[@]}"; do add_family "$child"; done
    done
}

# Stops and continues a grader with all its processes: mostly for milliseconds, at times for 1.2 s.
harass() {
    family=("$1")
    trap 'kill -CONT "${family[@]}" 2>/dev/null || true' EXIT
    while kill -0 "$1" 2>/dev/null; do
        family=()
        add_family "$1"
        kill -STOP "${family[@]}" 2>/dev/null || true
        if ((RANDOM % 100 == 0)); then sleep 1.2; else sleep "0.00$((RANDOM % 10))"; fi
        kill -CONT "${family[@]}" 2>/dev/null || true
        sleep "0.0$((RANDOM % 5))5"
    done
    trap - EXIT
}

# usage: grade FILE RESULT OPTION...
grade() {
    local file=$1 result=$2 lab=${1#solutions/}
    shift 2
    exec "${pinned[@]}" "$BUILD/futexlab" grade --lab "${lab%%/*}" --submission "$file" \
        --format json --output "$result" "$@" 2>"$result.errors"
}

# usage: grade_once CONDITION SEED ENGINE FILE. Prints a row, and keeps the result of a bad one.
grade_once() {
    local condition=$1 seed=$2 engine=$3 file=$4 result=$out/$2.json pinned=() options got wanted
    options=(--engine "$engine" --seed "$seed")
    [ "$engine" = both ] || options+=(--runs "$stress_runs")

    if [[ $file == */wrong/* ]]; then
        (grade "$file" "$result" --engine explore) || true
        wanted=$(jq -r '"fail \(.score)"' "$result" 2>/dev/null) || wanted='a result'
        rm -f "$result"
    fi
    [ "$condition" != one-core ] || pinned=(taskset -c "${cores[seed / 2 % ${#cores[@]}]}")
    grade "$file" "$result" "${options[@]}" &
    [ "$condition" != stopped ] || harass $!
    wait $! || true

    got=$(jq -r '"\(.labs[0].status) \(if .score == .max_score then "full" else .score end)"' \
        "$result" 2>/dev/null) || got='no result'
    if [ "$got" = "${wanted:-pass full}" ]; then
        rm -f "$result" "$result.errors"
        echo "$condition ${wanted:+wrong-}answer good"
    else
        echo "$condition ${wanted:+wrong-}answer bad"
        echo "$condition: $file with ${options[*]} gave $got, not ${wanted:-pass full}: $result" >&2
    fi
}

# usage: plan FIRST LAST. Prints the seed, the engine and the file of each grading.
plan() {
    local number seed engine
    for ((number = $1; number <= $2; number++)); do
        seed=$((first_seed + 2 * number))
        engine=stress
        ((number % both_engines_every != 0)) || engine=both
        echo "$seed $engine ${right[RANDOM % ${#right[@]}]}"
        if ((number % wrong_answer_every == 0)); then
            echo "$((seed + 1)) both ${wrong[(first_seed + number / wrong_answer_every) % ${#wrong[@]}]}"
        fi
    done
}

stop_busy_loops() {
    ((${#loops[@]} == 0)) || kill "${loops[@]}" 2>/dev/null || true
    loops=()
}

# usage: soak CONDITION QUARTER GRADERS_A_CORE BUSY_LOOPS
soak() {
    local loop
    for ((loop = 0; loop < $4; loop++)); do
        sh -c "while kill -0 $$ 2>/dev/null; do :; done" &
        loops+=($!)
    done
    plan $((gradings * $2 / 4 + 1)) $((gradings * ($2 + 1) / 4)) >"$out/plan.txt"
    xargs -r -L 1 -P $(($3 * ${#cores[@]})) bash "$0" --one "$1" <"$out/plan.txt" >>"$out/rows.txt"
    stop_busy_loops
    awk -v name="$1" '$1 == name { all[$2]++; bad[$2] += $3 == "bad" }
        END { printf "%-11s %14d %7d %14d %14d\n", name, all["answer"], bad["answer"],
              all["wrong-answer"], bad["wrong-answer"] }' "$out/rows.txt"
}

mapfile -t cores < <(awk -F '[\t,]' '/^Cpus_allowed_list/ { for (i = 2; i <= NF; i++) {
    n = split($i, ends, "-"); for (core = ends[1]; core <= ends[n]; core++) print core } }' /proc/self/status)

if [ "$1" = --one ]; then
    grade_once "${@:2}"
    exit
fi

gradings=$1
first_seed=${SEED:-1}
if ! [[ $gradings =~ ^[1-9][0-9]*$ && $first_seed =~ ^[1-9][0-9]*$ ]]; then
    echo 'GRADINGS and SEED must be whole numbers above 0.' >&2
    exit 2
fi
shopt -s nullglob
right=() wrong=() loops=()
for folder in "${@:2}"; do
    right+=("$folder"/*.c "$folder"/right/*.c)
    wrong+=("$folder"/wrong/*.c)
done
RANDOM=$first_seed
rm -rf "$out"
mkdir -p "$out"
trap stop_busy_loops EXIT

printf '%-11s %14s %7s %14s %14s\n' condition 'right answers' failed 'wrong answers' 'score changed'
soak calm 0 1 0
soak one-core 1 2 0
soak overloaded 2 8 2
soak stopped 3 2 0
echo "$gradings gradings of right answers took $SECONDS s on ${#cores[@]} cores."
! grep -q 'bad$' "$out/rows.txt"
