#!/bin/sh
# The main job: grading, its formats, replay and the course check.
set -u
# shellcheck source=support/small_course.sh
. grading/tests/support/small_course.sh

printed_lines() { grep -c -- "$1" "$work/printed"; }

run futexlab grade
check 'a fresh course says where to begin' ended 0 'read labs/01-waitwake/README.md'
check 'and shows each lab as not started' same "$(printed_lines 'not started  *0/10')" 2
echo '/* A plan, but no code yet. */' >>labs/05-caslock/caslock.c
run futexlab grade --require-all
check 'a comment is no start' same "$(printed_lines 'not started  *0/10')" 2
check 'which fails only with --require-all' ended 1 'Score: 0/20'
run futexlab grade --submission solutions
check 'the references get full marks' ended 0 'Score: 20/20'
check 'and the report says what was covered' ended 0 'covered all schedules'
run futexlab grade --submission solutions/01-waitwake/waitwake.c --engine explore
check 'a pass names the next file to write' ended 0 'labs/05-caslock/caslock.c'

printf '[course]\r\nversion = 1\r\n[labs]\r\n  05 = 7.5 ; half\r\n' >labs/course.ini
run futexlab grade --submission solutions --engine explore
check 'the settings file chooses labs and weights' ended 0 'Score: 7.5/7.5'
printf '[course]\nversion = 1\n[labs]\nwaitwake = 9999.99\ncaslock = 9999.99\n' >labs/course.ini
run futexlab grade
check 'a large total is not rounded' ended 0 'Score: 0/19999.98'
rm labs/course.ini

odd="it's \$(odd) \"work\""
send "$odd/caslock.c" <"$wrong_lock"
grade --submission "sent/$odd" && cp "$result" "$work/first.json"
check 'the tempting answer fails' ended 1
finding='first(.labs[1].tests[].finding // empty)'
check 'as a lost wakeup with a short trace' holds "$result" "$finding | .kind == \"lost-wakeup\"
    and .file == \"caslock.c\" and (.trace | length | . > 0 and . <= 15)
    and (.source[.line | tostring] | contains(\"futex_wait\"))"
check 'the scores add up' holds "$result" '.version == 1 and .score == ([.labs[].tests[].score] | add)'
grade --submission "sent/$odd" --jobs 1 --seed 9
check 'the JSON is the same on every run' cmp "$result" "$work/first.json"

command=$(jq -r "$finding.replay" "$result")
run sh -c "$command"
check 'the replay command shows it again' ended 1 'lost wakeup: '
echo continue | sh -c "$command --gdb" >"$work/printed" 2>&1
check "gdb stops in the student's lines" same "$(printed_lines '^\((gdb) \)*#[0-9].* at caslock.c:')" 2
check 'and names each step' test "$(printed_lines '-- step 1, A: CAS')" = 1
test=$(jq -r 'first(.labs[1].tests[] | select(.finding)).name' "$result")
schedule=$(jq -r "$finding.schedule" "$result")
run make_here replay LAB=05 SUBMISSION="$course/sent/$odd" SCHEDULE="$schedule"
check 'make passes any text on, and replay finds the test' ended 2 'lost wakeup: '
run futexlab replay --lab 5 --submission solutions --test "$test" --schedule 'A B99'
check 'a schedule that does not fit is called so' ended 2 'does not fit'
run futexlab replay --lab 5 --submission solutions --test "$test" --schedule 'A'
check 'a harmless one passes' ended 0 'Nothing goes wrong'
run futexlab replay --lab 5 --submission solutions --test nothing
check 'an unknown test lists the tests' ended 2 "$test"
run futexlab replay --lab 5 --submission sent --test "$test" --engine stress --seed 7
check "a stress finding's command gives the seed" ended 1 '--engine stress --seed 7'

send caslock.c <"$wrong_lock"
run futexlab grade --submission sent --engine explore
check 'the text has one trace for the lab' same "$(printed_lines 'See it again')" 1
check 'in 80 columns, commands aside' same "$(grep -v -- --lab "$work/printed" | grep -c '.\{81\}')" 0
check 'and ends with the next step' same "$(tail -n 1 "$work/printed" | grep -c 'grade --lab caslock')" 1
run futexlab grade --submission sent --engine explore --format ktap
check 'KTAP has a verdict for each lab' same "$(grep -v '^ *#\|^  ' "$work/printed" | tr '\n' '|')" \
    'KTAP version 1|1..2|ok 1 waitwake # SKIP not started|not ok 2 caslock|'
check 'and all else as diagnostics' same "$(grep -cvE '^ *(#|KTAP|1\.\.|ok |not ok )' "$work/printed")" 0

colours_on_terminal() {
    env TERM=xterm "$@" script -qec 'futexlab grade --lab 1' /dev/null | grep -c "$(printf '\033')\[0m"
}
check 'a terminal gets colour' test "$(colours_on_terminal NO_COLOR=)" -gt 0
check 'unless NO_COLOR is set' same "$(colours_on_terminal NO_COLOR=1)" 0

# usage: eventually COMMAND...
eventually() {
    for _ in $(seq 600); do
        "$@" && return
        sleep 0.1
    done
    false
}
runner_is_running() { grep -qsa -- "--solution.*$work/tm[p]/" /proc/[0-9]*/cmdline; }
nothing_is_left() { ! runner_is_running && [ -z "$(ls "$work/tmp")" ]; }

mkdir "$work/tmp"
for signal in INT KILL; do
    env --default-signal=INT TMPDIR="$work/tmp" futexlab grade --submission solutions --lab 5 \
        --engine stress --runs 1000000 >"$work/printed" 2>&1 &
    check "tests are running before SIG$signal" eventually runner_is_running
    kill -s $signal $!
    wait $! 2>/dev/null
    check 'which leaves no process or file' eventually nothing_is_left
    check 'and reports nothing' same "$(cat "$work/printed")" ''
done

answers=solutions/01-waitwake
rm -r "$answers/right" "$answers/wrong" && mkdir "$answers/right" "$answers/wrong"
{ printf '/*\n * Finding: deadlock\n */\n' && cat "$right"; } >"$answers/wrong/harmless.c"
sed 's/TODO();//' labs/01-waitwake/waitwake.c >"$answers/right/empty.c"
cp "$right" labs/01-waitwake/tests/starter.txt
rm labs/01-waitwake/hints.md
run futexlab check --lab waitwake
check 'the course check finds a missing file' ended 1 'hints.md is missing'
check 'a stub that is an answer' ended 1 'It counts as started'
check 'a stub that passes' ended 1 'passes although nothing is written'
check 'a right answer that fails' ended 1 "not ok $answers/right/empty.c"
check 'a wrong answer that passes' ended 1 'No test reports deadlock'
cp labs/01-waitwake/waitwake.c labs/01-waitwake/tests/starter.txt
printf '[test imagined]\npoints = 1\n' >>labs/01-waitwake/lab.ini
printf '## start\nNo number.\n' >labs/01-waitwake/hints.md
run futexlab check --lab waitwake
check 'hints that make hint would not find' ended 1 'with a numbered hint'
check 'and a test with no case' ended 1 '[test imagined] of lab.ini has no KUNIT_CASE'
echo 'points = many' >>labs/01-waitwake/lab.ini
run futexlab grade --submission solutions --engine explore
check 'a broken lab.ini spoils no other lab' ended 3 'Score: 10/21'

run futexlab help
check 'help lists the commands' ended 0 'replay  '
run futexlab grade --help
check "and a command's options" ended 0 '--submission DIR'
run futexlab grade --submission "$wrong_lock" --engine explore
check 'one file is graded for the lab of its folder' ended 1 '> retakes_as_one.c:'
run futexlab replay --lab 5 --submission solutions --test two_take_turns --engine explore
check 'a test replayed alone says what it covered' ended 0 'explore: all schedules'
mkdir "$work/mine" && cp "$wrong_lock" "$work/mine/caslock.c"
run env FUTEXLAB_WORK="$work/mine" futexlab grade --lab 5 --engine explore
check "the learner's folder may lie outside the course" ended 1 'Mend caslock.c.'
