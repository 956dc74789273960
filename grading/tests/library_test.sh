#!/bin/sh
# A right lock that also uses the less usual parts of libc, on both engines.
set -u
# shellcheck source=support/small_course.sh
. grading/tests/support/small_course.sh

# usage: lock_with STATEMENTS     They run each time that the reference lock is set up.
lock_with() {
    send caslock.c <<SOURCE
#include <assert.h>
#include <err.h>
#include <errno.h>
#include <error.h>
#include <sched.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/sysinfo.h>
#include <sys/time.h>
#include <threads.h>
#include <time.h>
#include <unistd.h>
$(sed 's/^void mutex_init(/static void set_up(/' solutions/05-caslock/caslock.c)
static inline long long now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1000000000LL + time.tv_nsec;
}
static inline int say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int size = vfprintf(stderr, format, arguments);
    va_end(arguments);
    return size;
}
void mutex_init(struct mutex *mutex) { set_up(mutex); $1 }
SOURCE
}

# usage: replay ENGINE
replay() {
    run futexlab replay --lab caslock --submission sent --test two_take_turns --engine "$1" --runs 2
}

# usage: works NAME STATEMENTS
works() {
    lock_with "$2"
    for engine in explore stress; do
        replay $engine
        check "$1, on $engine" ended 0
    done
}

# usage: crashes STATEMENT CAUSE
crashes() {
    lock_with "$1;" && replay explore
    check "$1 is a crash" ended 1 "$2"
}

works 'the clocks agree' '
    struct timespec exact;
    struct timeval coarse;
    time_t copy = 0;
    const time_t first = time(&copy);
    assert(first == copy && timespec_get(&exact, TIME_UTC) == TIME_UTC);
    assert(gettimeofday(&coarse, NULL) == 0 && coarse.tv_usec < 1000000);
    assert(first <= exact.tv_sec && exact.tv_sec <= coarse.tv_sec && coarse.tv_sec <= time(NULL));
    const clock_t used = clock();
    assert(used >= 0 && clock() >= used);'
works 'each sleep takes its time' '
    const struct timespec nap = {0, 1000}, invalid = {0, -1};
    const long long began = now();
    assert(nanosleep(&nap, NULL) == 0 && thrd_sleep(&nap, NULL) == 0);
    assert(clock_nanosleep(CLOCK_MONOTONIC, 0, &nap, NULL) == 0);
    assert(syscall(SYS_nanosleep, &nap, NULL) == 0);
    assert(syscall(SYS_clock_nanosleep, CLOCK_MONOTONIC, 0, &nap, NULL) == 0);
    assert(now() - began >= 5 * nap.tv_nsec);
    assert(nanosleep(&invalid, NULL) == -1 && errno == EINVAL);
    assert(clock_nanosleep(CLOCK_MONOTONIC, 0, &invalid, NULL) == EINVAL);'
works 'the machine has four processors, and chance its limits' '
    cpu_set_t set;
    assert(get_nprocs() == 4 && sched_getaffinity(0, sizeof set, &set) == 0);
    assert(CPU_ISSET(sched_getcpu(), &set) && CPU_ISSET(3, &set) && !CPU_ISSET(4, &set));
    assert(getpid() > 0 && getpid() == syscall(SYS_getpid));
    const double share = drand48();
    assert(share >= 0 && share < 1 && random() >= 0);'
works 'memory is aligned, copied and cleared, and prints succeed' '
    char *text = aligned_alloc(64, 64);
    assert((uintptr_t)text % 64 == 0 && mempcpy(text, "abc", 4) == text + 4);
    bcopy(text, text + 1, 2);
    bzero(text + 3, 1);
    text = reallocarray(text, 100, 2);
    assert(memcmp(text, "aab", 4) == 0);
    assert(say("%d", 123) > 0 && putchar(65) == 65 && fwrite(text, 1, 3, stdout) == 3);
    assert(fflush(stdout) == 0);
    error(0, 0, "only a remark");
    free(text);'

crashes 'errx(4, "no %s", "luck")' 'status 4 and the message "no luck"'
crashes 'error(5, 0, "no luck")' 'status 5 and the message "no luck"'
crashes 'raise(SIGTERM)' 'raises signal 15'
crashes 'assert_perror(EPERM)' 'assertion on error 1'
