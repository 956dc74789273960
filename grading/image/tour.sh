#!/bin/sh
# Runs inside the learner's image, in a new folder: each command on a wrong and on a right answer.
set -u
answers=/opt/futexlab/solutions
mine=labs/05-caslock/caslock.c
failed=0

# usage: expect passes|fails PATTERN COMMAND
expect() {
    outcome=passes
    output=$(timeout 600 sh -c "$3" 2>&1 </dev/null) || outcome=fails
    if [ $outcome = "$1" ] && printf '%s\n' "$output" | grep -qE -- "$2"; then
        echo "ok $answer: $3"
    else
        echo "not ok $answer: $3 (wanted: $1, with '$2')"
        printf '%s\n' "$output" | tail -n 25 | sed 's/^/# /'
        failed=1
    fi
}

use() {
    answer=$1
    cat "$answers/$2" >"$3"
}

answer='the stubs'
expect passes 'labs/01-waitwake' 'make grade'
expect passes 'make step' 'make help'
expect passes 'FUTEX_WAIT' 'man 2 futex'
expect passes 'GNU nano' 'nano --version'
expect passes '/work/labs/01-waitwake' 'make compile_commands.json && cat compile_commands.json'

use 'a lost wakeup' 05-caslock/wrong/retakes_as_one.c $mine
replay=$(make grade LAB=caslock 2>&1 | grep -o 'make replay .*')
expect fails 'lost wakeup' 'make grade LAB=caslock'
expect fails 'lost wakeup' "$replay"
expect passes 'caslock\.c' "printf 'continue\nquit\n' | $replay GDB=1"
expect passes 'Hint 1 of' 'make hint LAB=caslock'
expect passes 'Hint 2 of' 'make hint LAB=caslock'
expect passes 'lost wakeup' 'echo q | make watch'
expect passes 'You broke it' 'yes redo | head -n 30 | make step LAB=caslock || true'
expect passes '"kind":"lost-wakeup"' 'make report && cat report.html'
expect passes 'caslock\.c' 'make coverage LAB=caslock'
use 'a data race' 05-caslock/wrong/wakeup_means_owner.c $mine
expect fails 'caslock\.c' 'make helgrind LAB=caslock'
use 'a use after free' 05-caslock/wrong/unlock_loads_then_stores.c $mine
expect fails 'caslock' 'make memcheck LAB=caslock'

use 'the reference' 05-caslock/caslock.c $mine
expect passes '10/10' 'make grade LAB=caslock'
expect passes 'no hint' 'make hint LAB=caslock'
expect passes 'caslock is done' 'echo q | make watch'
expect passes 'SCHEDULE=.?A B' "echo 'A B' | make step LAB=caslock"
expect passes '"status":"pass"' 'make report && cat report.html'
expect passes 'caslock' 'make memcheck LAB=caslock'
expect passes 'caslock' 'make helgrind LAB=caslock'
expect passes 'caslock\.c' 'make coverage LAB=caslock && ls build/coverage/index.html'
expect passes 'glibc' 'make bench LAB=caslock'
expect passes 'caslock.c.1.bak' 'make reset LAB=caslock'
expect passes 'not started' 'make grade LAB=caslock'
exit $failed
