#!/bin/sh
# Runs inside the learner's image, in a new folder: each command on a wrong and on a right answer.
set -u
solutions=/opt/futexlab/solutions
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

# usage: use TITLE FILE [SED-EDIT]
use() {
    answer=$1
    sed "${3:-}" "$solutions/05-caslock/$2" >$mine
}

answer='the stubs'
expect passes 'labs/01-waitwake' 'make grade'
expect passes 'make step' 'make help'
expect passes 'FUTEX_WAIT' 'man 2 futex'
expect passes 'Seccomp:.2' 'cat /proc/self/status'
expect passes 'GNU nano' 'nano --version'
expect passes '/work/labs/01-waitwake' 'make compile_commands.json && cat compile_commands.json'

use 'a lost wakeup' wrong/retakes_as_one.c
replay=$(make grade LAB=caslock 2>&1 | grep -o 'make replay .*')
expect fails 'lost wakeup' 'make grade LAB=caslock'
expect fails 'lost wakeup' "$replay"
expect passes 'caslock\.c' "echo continue | $replay GDB=1"
expect passes 'Hint 1 of' 'make hint LAB=caslock'
expect passes 'Hint 2 of' 'make hint LAB=caslock'
expect passes 'lost wakeup' 'echo q | make watch'
expect passes 'You broke it' 'yes redo | head -n 12 | make step LAB=caslock'
expect passes '"kind":"lost-wakeup"' 'make report && cat report.html'
expect passes 'lines ran' 'make coverage LAB=caslock'
expect passes 'yours' 'make bench LAB=caslock MILLISECONDS=2 || true'
use 'relaxed orders' caslock.c 's/memory_order_[a-z_]*/memory_order_relaxed/g'
expect fails 'Possible data race' 'make helgrind LAB=caslock TEST=two_take_turns'
use 'no initial value' caslock.c '/atomic_init/d'
expect fails 'uninitialised' 'make memcheck LAB=caslock TEST=two_take_turns'

use 'the reference' caslock.c
expect passes '10/10' 'make grade LAB=caslock'
expect passes 'no hint' 'make hint LAB=caslock'
expect passes 'caslock is done' 'echo q | make watch'
expect passes 'SCHEDULE=.?A B' "echo 'A B' | make step LAB=caslock"
expect passes '"status":"pass"' 'make report && cat report.html'
expect passes 'clean' 'make memcheck LAB=caslock TEST=three_take_turns'
expect passes 'clean' 'make helgrind LAB=caslock TEST=three_take_turns'
expect passes 'lines ran' 'make coverage LAB=caslock && ls build/coverage/index.html'
expect passes '<testsuite' 'make grade LAB=caslock FORMAT=junit'
expect passes 'glibc' 'make bench LAB=caslock MILLISECONDS=2'
expect passes '^caslock.c' 'make submit && tar -tf submission.tar.gz'
expect passes 'holds: caslock.c' 'make submit OUTPUT=submission.zip && test -s submission.zip'
expect passes 'caslock.c.1.bak' 'make reset LAB=caslock'
expect passes 'not started' 'make grade LAB=caslock'

answer='the demos'
cp $solutions/03-handshake/handshake.c labs/03-handshake
cp $solutions/20-pi/pi.c labs/20-pi
expect passes 'parent: got 0xB' \
    'gcc -Iharness/include labs/03-handshake/*.c -o build/handshake-demo && build/handshake-demo'
expect passes 'cannot use SCHED_FIFO' 'ulimit -r 0; make -C labs/20-pi/demo || true'
exit $failed
