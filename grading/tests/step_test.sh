#!/bin/sh
# `futexlab step`, from a pipe and on a terminal.
set -eu
top=$PWD
# shellcheck source=support/small_course.sh
. grading/tests/support/small_course.sh
cp -R "$top/labs/06-mutex1" labs
mine=labs/06-mutex1/mutex1.c

# usage: step 'LINE;LINE...' [OPTION]...
step() {
    echo "$1" | tr ';' '\n' >"$work/lines"
    shift
    run futexlab step "$@" <"$work/lines"
}

last_schedule() { same "$(sed -n 's/^Schedule: //p' "$work/printed" | tail -n 1)" "$1"; }

step '' --lab caslock
check 'a stub cannot be stepped through' ended 1 'still the stub'

cp "$wrong_lock" labs/05-caslock/caslock.c
step 'a;B3' --lab caslock
check 'it shows the word' ended 0 'Memory: lock.state = 2'
check "it shows the kernel's queue" ended 0 "Kernel's queue: B on lock.state"
check "it shows each task's line" grep -E 'B> +[0-9]+ +sys_futex_wait' "$work/printed"
step 'A B2;undo;u;redo;c' --lab caslock
check 'moves can be undone and redone' last_schedule 'A B C'
step 'A B3;b;(A;7' --lab caslock
check 'a move that is impossible changes nothing' last_schedule 'A B3'
check '...and fails a pipe' ended 2 'There is no move 7'
step 'A;next;B;previous' --lab caslock
check 'each scenario keeps its moves' last_schedule 'A'
step "$(yes 'redo' | head -n 20);save" --lab caslock
check "the grader's schedule can be followed" grep 'You broke it' "$work/printed"
run sh labs/05-caslock/caslock.schedules
check 'the saved command shows the bug again' ended 1 'lost wakeup'
step '' --lab caslock --test absent
check 'an unknown test lists the scenarios' ended 2 'TEST=three_take_turns SCENARIO=1'
step '' --lab caslock --schedule 'A B9'
check 'a schedule that does not fit is refused' ended 2
step 'A B3;b:Spurious' --lab caslock --test survives_bad_luck
check 'a choice may have capitals, as in replay' ended 0 'B:Spurious'
run env FUTEXLAB_BUILD="$work" futexlab step --lab caslock
check "a missing runner is the grader's fault" ended 3 'is not built'
echo 'points = many' >>labs/01-waitwake/lab.ini
step '' --lab waitwake
check 'so is a broken lab.ini' ended 3 "not 'many'"

# Lab 06 is solved by playing it, and pasting the two lines that come out.
grep -v '_schedule\[\]' "$top/solutions/06-mutex1/mutex1.c" >"$work/lock.c"
{ cat "$work/lock.c" && grep '_schedule\[\]' labs/06-mutex1/tests/starter.txt; } >$mine
step 'A B C' --lab mutex1
check 'half a schedule is not offered as the answer' ended 0 'does not show livelock yet'
step 'A B;C B2 C;C B2 C;loop' --lab mutex1
check 'repeated moves become a loop' last_schedule 'A B (C B2 C)*'
grep '^const char' "$work/printed" >>"$work/lock.c"
step '' --lab mutex1 --test wraparound_schedule --schedule 'B C B2 C2 B2'
grep '^const char' "$work/printed" >>"$work/lock.c"
cp "$work/lock.c" $mine
run futexlab grade --lab mutex1 --engine explore
check 'the pasted lines earn full marks' ended 0 '10/10'

# script(1) lends it a terminal: a, b, b, the left arrow, c and q need no Enter.
printf 'abb\033[Dcq' >"$work/keys"
run env TERM=xterm script --quiet --return --command \
    'futexlab step --lab caslock && stty -a' /dev/null <"$work/keys"
check 'single keys work on a terminal' ended 0 "'A B C'"
check 'the terminal is left as it was' ended 0 ' icanon '
