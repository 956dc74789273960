#!/bin/sh
# memcheck, helgrind, coverage and bench, on one lock with a mistake switched on at a time.
# shellcheck disable=SC2317 # functions are called through run
set -eu
# shellcheck source=support/checks.sh
. grading/tests/support/checks.sh

# usage: answer MACRO
answer() {
    mkdir -p "$work/$1"
    cat >"$work/$1/adaptive.c" <<END
#define $1
#include <futexlab/futex.h>
#include <stdatomic.h>
struct mutex { _Atomic uint32_t state; uint32_t uses; };
const size_t mutex_size = sizeof(struct mutex);
void mutex_init(struct mutex *m) {
#ifndef UNSET
    atomic_init(&m->state, 0);
#endif
    m->uses = 0;
}
void mutex_lock(struct mutex *m) {
    while (atomic_exchange_explicit(&m->state, 1, memory_order_relaxed) != 0) {
        sys_futex_wait(&m->state, 1);
    }
#ifdef OPEN
    mutex_unlock(m);
#endif
#ifndef UNORDERED
    atomic_thread_fence(memory_order_acquire);
#endif
    if (++m->uses == 0)
        m->uses = 1;
}
void mutex_unlock(struct mutex *m) {
    atomic_store_explicit(&m->state, 0, memory_order_release);
    sys_futex_wake(&m->state, 1);
#ifdef LATE
    atomic_load(&m->state);
#endif
#ifdef CRASH
    *(volatile int *)8 = 0;
#endif
#ifdef KEPT
    atomic_store(&m->state, 1);
#endif
}
END
    echo "$work/$1"
}

# usage: shows STATUS PATTERN...     About the last `run`.
shows() {
    ended "$1" || return
    shift
    for pattern; do
        grep -qE -- "$pattern" "$work/printed" || { echo "missing: $pattern" && return 1; }
    done
}

# usage: tool COMMAND MACRO [OPTION]...
tool() {
    name=$1
    submission=$(answer "$2")
    shift 2
    futexlab "$name" --lab adaptive --submission "$submission" "$@"
}

run tool memcheck RIGHT --test next_holder_may_free
check 'memcheck allows a wake on freed memory' shows 0 'clean in [1-9]'
run tool memcheck UNSET --test two_take_turns
check 'memcheck finds an unset word' shows 1 'uninitialised' 'at mutex_lock \(adaptive.c:13\)'
run tool memcheck LATE --test next_holder_may_free --runs 500
check 'memcheck finds a read after the free' shows 1 'Unaddressable' 'at mutex_unlock \(adaptive.c:29\)'

run tool helgrind RIGHT --test two_take_turns
check 'helgrind follows a fence' shows 0 'clean in [1-9]'
run tool helgrind UNORDERED --test two_take_turns
check 'helgrind finds a missing acquire' shows 1 'Possible data race' 'at mutex_lock \(adaptive.c:22\)' \
    'write_guarded_data'

waitv_test=$(sed -n 's/^\[test \(.*\)\]/\1/p' labs/22-waitv/lab.ini | head -n 1)
run futexlab helgrind --lab waitv --submission solutions --test "$waitv_test" --runs 4
check 'futex_waitv works under any valgrind' shows 0 'clean in [1-9]'

run tool coverage RIGHT --test two_take_turns --output "$work/pages"
check 'coverage names what never ran' shows 0 'never ran +adaptive.c:23 +m->uses = 1;' \
    '1 of 2 ways +adaptive.c:22'
run tool coverage CRASH --test two_take_turns --output "$work/pages"
check 'and a test that stopped early' shows 0 'stopped early with crash'

# usage: count_calls RUNS. Prints how often init, lock and unlock ran, in all processes together.
count_calls() {
    futexlab coverage --lab mutex3 --submission solutions --test works_between_processes \
        --runs "$1" --output "$work/pages" >/dev/null
    sed 's/<[^>]*>//g' "$work/pages/labs/mutex3.c.gcov.html" |
        sed -nE 's/.* ([0-9]+) : void mutex_(init|lock|unlock)[(].*/\1/p' | xargs
}
count_calls 1 >"$work/once"
read -r inits locks unlocks <"$work/once"
check 'coverage counts the calls of every process' \
    test "$((locks == unlocks && locks >= 3 * inits && inits > 0))" = 1
run count_calls 5
check 'coverage counts each call once' shows 0 "^$((5 * inits)) $((5 * locks)) $((5 * unlocks))\$"

run tool bench RIGHT --milliseconds 1
check 'bench counts system calls' shows 0 '^ +1 +yours( +[0-9.]+){3} +(1\.0000|-) ' \
    '^ +1 +glibc( +[0-9.]+){3} +(0\.0000|-) ' '^ +4 +reference '
run tool bench OPEN --milliseconds 10
check 'bench names a lock that does not exclude' shows 1 'yours +lets two threads in at once'
run tool bench CRASH --milliseconds 1
check 'one that crashes' shows 1 'yours +crashes' '^ +4 +reference '
run tool bench KEPT --milliseconds 1
check 'and one that hangs' shows 1 'yours +does not finish'
run futexlab bench --lab latch --submission solutions
check 'bench lists the locks' shows 2 'latch has no plain lock' 'spinlock, caslock'

run tool helgrind RIGHT --test absent
check 'an unknown test lists the tests' shows 2 '^  two_take_turns '
check 'under a heading' shows 2 'Its tests are:'
run env PATH="$work" "$build/futexlab" memcheck
check 'a missing valgrind gives the line that installs it' shows 3 'sudo .* valgrind$'
mkdir "$work/stub" && cp labs/10-adaptive/tests/starter.txt "$work/stub/adaptive.c"
run futexlab coverage --lab adaptive --submission "$work/stub"
check 'a stub is not run' shows 0 'adaptive is not started'
echo 'int broken = ;' >"$work/stub/adaptive.c"
run futexlab memcheck --lab adaptive --submission "$work/stub"
check 'a compile error is shown' shows 1 'does not build' 'adaptive.c:1:'
