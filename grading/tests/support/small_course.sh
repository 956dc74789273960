# shellcheck shell=sh disable=SC2034
# A copy of two labs as the course, with pristine stubs whatever a student has done to the real ones.
# It leaves the test in that course's root.

# shellcheck source=checks.sh
. grading/tests/support/checks.sh

course=$work/course
mkdir -p "$course/labs" "$course/solutions" "$course/harness"
cp -R harness/include harness/*.flags harness/imports.txt "$course/harness"
for lab in 01-waitwake 05-caslock; do
    cp -R "labs/$lab" "$course/labs"
    cp -R "solutions/$lab" "$course/solutions"
    cp "labs/$lab/tests/starter.txt" "$course/labs/$lab/${lab#*-}.c"
done
right=$course/solutions/01-waitwake/waitwake.c
wrong_lock=$course/solutions/05-caslock/wrong/retakes_as_one.c
result=$work/result.json
export FUTEXLAB_ROOT="$course"
cd "$course" || exit 1

# usage: grade [OPTION]...     The folder `sent`, on the explorer.
grade() {
    rm -f "$result"
    run futexlab grade --submission sent --engine explore --format json --output "$result" "$@"
}

# usage: send [PATH] <TEXT     As the only file in `sent`.
send() {
    rm -rf sent
    mkdir -p "sent/$(dirname "${1:-.}")"
    cat >"sent/${1:-waitwake.c}"
}

# usage: first_lab STATUS [TEXT_OF_ITS_MESSAGE]
first_lab() {
    holds "$result" ".labs[0] | .status == \"$1\" and (.message // \"\" | contains(\"${2:-}\"))"
}
