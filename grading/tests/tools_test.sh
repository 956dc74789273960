#!/bin/sh
# memcheck, helgrind, coverage and bench, on one lock with a mistake switched on at a time.
# shellcheck disable=SC2317 # functions are called through run
set -eu
futexlab=$(realpath "${BUILD:-build}/futexlab")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
failed=0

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
}
END
    echo "$work/$1"
}

# usage: run STATUS COMMAND...
run() {
    wanted=$1
    shift
    status=0
    "$@" >"$work/output" 2>&1 || status=$?
}

# usage: expect TITLE PATTERN...
expect() {
    title=$1
    shift
    verdict=ok
    [ "$status" = "$wanted" ] || verdict='not ok'
    for pattern; do
        grep -qE -- "$pattern" "$work/output" || verdict='not ok'
    done
    echo "$verdict $title"
    if [ "$verdict" != ok ]; then
        echo "exit status $status, and:" && cat "$work/output"
        failed=1
    fi
}

tool() {
    name=$1
    submission=$(answer "$2")
    shift 2
    "$futexlab" "$name" --lab adaptive --submission "$submission" "$@"
}

run 0 tool memcheck RIGHT --test next_holder_may_free
expect 'memcheck allows a wake on freed memory' 'clean in [1-9]'
run 1 tool memcheck UNSET --test two_take_turns
expect 'memcheck finds an unset word' 'uninitialised' 'at mutex_lock \(adaptive.c:13\)'
run 1 tool memcheck LATE --test next_holder_may_free --runs 500
expect 'memcheck finds a read after the free' 'Unaddressable' 'at mutex_unlock \(adaptive.c:29\)'

run 0 tool helgrind RIGHT --test two_take_turns
expect 'helgrind follows a fence' 'clean in [1-9]'
run 1 tool helgrind UNORDERED --test two_take_turns
expect 'helgrind finds a missing acquire' 'Possible data race' 'at mutex_lock \(adaptive.c:22\)' \
    'write_guarded_data'

waitv_test=$(sed -n 's/^\[test \(.*\)\]/\1/p' labs/22-waitv/lab.ini | head -n 1)
run 0 "$futexlab" helgrind --lab waitv --submission solutions --test "$waitv_test" --runs 4
expect 'futex_waitv works under any valgrind' 'clean in [1-9]'

run 0 tool coverage RIGHT --test two_take_turns --output "$work/pages"
expect 'coverage names what never ran' 'never ran +adaptive.c:23 +m->uses = 1;' \
    '1 of 2 ways +adaptive.c:22'

# usage: count_calls RUNS. Prints how often init, lock and unlock ran, in all processes together.
count_calls() {
    "$futexlab" coverage --lab mutex3 --submission solutions --test works_between_processes \
        --runs "$1" --output "$work/pages" >/dev/null
    sed 's/<[^>]*>//g' "$work/pages/labs/mutex3.c.gcov.html" |
        sed -nE 's/.* ([0-9]+) : void mutex_(init|lock|unlock)[(].*/\1/p' | xargs
}
count_calls 1 >"$work/once"
read -r inits locks unlocks <"$work/once"
run 0 test "$((locks == unlocks && locks >= 3 * inits && inits > 0))" = 1
expect 'coverage counts the calls of every process'
run 0 count_calls 5
expect 'coverage counts each call once' "^$((5 * inits)) $((5 * locks)) $((5 * unlocks))\$"

run 0 tool bench RIGHT --milliseconds 1
expect 'bench counts system calls' '^ +1 +yours( +[0-9.]+){3} +(1\.0000|-) ' \
    '^ +1 +glibc( +[0-9.]+){3} +(0\.0000|-) ' '^ +4 +reference '
run 1 tool bench OPEN --milliseconds 10
expect 'bench names a lock that does not exclude' 'yours +lets two threads in at once'
run 2 "$futexlab" bench --lab latch --submission solutions
expect 'bench lists the locks' 'latch has no plain lock' 'spinlock, caslock'

run 2 tool helgrind RIGHT --test absent
expect 'an unknown test lists the tests' '^  two_take_turns '
run 3 env PATH="$work" "$futexlab" memcheck
expect 'a missing valgrind gives the line that installs it' 'sudo .* valgrind$'
mkdir "$work/stub" && cp labs/10-adaptive/tests/starter.txt "$work/stub/adaptive.c"
run 0 "$futexlab" coverage --lab adaptive --submission "$work/stub"
expect 'a stub is not run' 'adaptive is not started'
echo 'int broken = ;' >"$work/stub/adaptive.c"
run 1 "$futexlab" memcheck --lab adaptive --submission "$work/stub"
expect 'a compile error is shown' 'does not build' 'adaptive.c:1:'
exit "$failed"
