/* The solution's system calls, and libc's wrappers of them, turned into operations. */
#include "core/futex_abi.h"
#include "core/hooks_libc.h"

#include <errno.h>
#include <linux/futex.h>
#include <sys/syscall.h>
#include <sys/time.h>

static long submit(struct operation operation)
{
    return (long)task_submit(operation);
}

static enum operation_kind futex_kind(uint32_t command)
{
    switch (command & (uint32_t)FUTEX_CMD_MASK) {
    case FUTEX_WAIT:
    case FUTEX_WAIT_BITSET:
        return OP_WAIT;
    case FUTEX_WAKE:
    case FUTEX_WAKE_BITSET:
        return OP_WAKE;
    case FUTEX_REQUEUE:
    case FUTEX_CMP_REQUEUE:
        return OP_REQUEUE;
    case FUTEX_WAKE_OP:
        return OP_WAKE_OP;
    case FUTEX_LOCK_PI:
    case COMMAND_LOCK_PI2:
        return OP_LOCK_PI;
    case FUTEX_TRYLOCK_PI:
        return OP_TRYLOCK_PI;
    case FUTEX_UNLOCK_PI:
        return OP_UNLOCK_PI;
    default:
        return OP_UNKNOWN_FUTEX;
    }
}

/* A caller may leave out the arguments that its command ignores, so they hold rubbish. */
static inline __attribute__((always_inline)) long
futex(uint32_t site, long word, uint32_t command, long value, long fourth, long word2, long value3)
{
    const enum operation_kind kind = futex_kind(command);
    const uint32_t bare = command & (uint32_t)FUTEX_CMD_MASK;
    struct operation operation = {.kind = (uint8_t)kind,
                                  .size = sizeof(uint32_t),
                                  .site = site,
                                  .command = command,
                                  .address = (void *)word};
    if (kind <= OP_WAKE_OP)
        operation.operand = (uint32_t)value;
    if (kind == OP_WAIT || kind == OP_LOCK_PI)
        operation.timeout = (const struct timespec *)fourth;
    if (kind == OP_REQUEUE || kind == OP_WAKE_OP) {
        operation.count2 = (uint32_t)fourth;
        operation.second = (void *)word2;
    }
    if (bare == FUTEX_WAIT_BITSET || bare == FUTEX_WAKE_BITSET || bare == FUTEX_CMP_REQUEUE ||
        bare == FUTEX_WAKE_OP)
        operation.expected = (uint32_t)value3;
    return submit(operation);
}

static int64_t clock_now(clockid_t clock, uint32_t site)
{
    return submit((struct operation){.kind = OP_CLOCK, .site = site, .expected = (uint64_t)clock});
}

static int read_clock(clockid_t clock, struct timespec *time, uint32_t site)
{
    const int64_t now = clock_now(clock, site);
    task_announce(OP_WRITE, time, sizeof *time, site);
    *time = timespec_from_nanoseconds(now);
    return 0;
}

static int nap(int64_t nanoseconds, clockid_t clock, int flags, uint32_t site)
{
    return (int)submit((struct operation){.kind = OP_SLEEP,
                                          .site = site,
                                          .command = (uint32_t)flags,
                                          .operand = (uint64_t)nanoseconds,
                                          .expected = (uint64_t)clock});
}

static int nap_for(const struct timespec *time, clockid_t clock, int flags, uint32_t site)
{
    task_announce(OP_READ, time, sizeof *time, site);
    if (!timespec_is_valid(time)) {
        current_task->error = EINVAL;
        return -1;
    }
    return nap(timespec_to_nanoseconds(time), clock, flags, site);
}

static long ask(enum operation_kind kind, uint32_t site)
{
    return submit((struct operation){.kind = (uint8_t)kind, .site = site});
}

/* Not variadic, which would spill unused registers onto the stack; Linux passes longs alike. */
LIBC_HOOK(long, syscall, long number, long first, long second, long third, long fourth, long fifth,
          long sixth)
{
    const uint32_t site = CALLER_SITE();
    switch (number) {
    case SYS_futex:
        return futex(site, first, (uint32_t)second, third, fourth, fifth, sixth);
    case SYS_futex_waitv:
        return submit((struct operation){.kind = OP_WAITV,
                                         .site = site,
                                         .command = (uint32_t)third,
                                         .address = (void *)first,
                                         .operand = (uint32_t)second,
                                         .expected = fourth != 0 ? (uint32_t)fifth : 0,
                                         .timeout = (const struct timespec *)fourth});
    case SYS_set_robust_list:
        return submit((struct operation){.kind = OP_SET_ROBUST_LIST,
                                         .site = site,
                                         .address = (void *)first,
                                         .operand = (uint64_t)second});
    case SYS_get_robust_list:
        return submit((struct operation){.kind = OP_GET_ROBUST_LIST,
                                         .site = site,
                                         .address = (void *)second,
                                         .second = (void *)third});
    case SYS_gettid:
        return ask(OP_THREAD_ID, site);
    case SYS_getpid:
        return ask(OP_PROCESS_ID, site);
    case SYS_sched_yield:
        return ask(OP_YIELD, site);
    case SYS_clock_gettime:
        return read_clock((clockid_t)first, (struct timespec *)second, site);
    case SYS_nanosleep:
        return nap_for((const struct timespec *)first, CLOCK_MONOTONIC, 0, site);
    case SYS_clock_nanosleep:
        return nap_for((const struct timespec *)third, (clockid_t)first, (int)second, site);
    default:
        task_fail_at(site, FINDING_RULE,
                     "%s makes system call %ld. A solution may use only the futex calls, the "
                     "robust list, clocks, sleeps, yields and its own ids.",
                     task_name(), number);
    }
}

LIBC_HOOK(int, clock_gettime, clockid_t clock, struct timespec *time)
{
    return read_clock(clock, time, CALLER_SITE());
}

LIBC_HOOK(int, timespec_get, struct timespec *time, int base)
{
    read_clock(CLOCK_REALTIME, time, CALLER_SITE());
    return base;
}

LIBC_HOOK(int, gettimeofday, struct timeval *time, void *zone)
{
    (void)zone;
    const struct timespec now = timespec_from_nanoseconds(clock_now(CLOCK_REALTIME, CALLER_SITE()));
    task_announce(OP_WRITE, time, sizeof *time, CALLER_SITE());
    *time = (struct timeval){now.tv_sec, now.tv_nsec / MICROSECOND};
    return 0;
}

LIBC_HOOK(time_t, time, time_t *copy)
{
    const time_t seconds = clock_now(CLOCK_REALTIME, CALLER_SITE()) / NANOSECONDS_PER_SECOND;
    if (copy != NULL) {
        task_announce(OP_WRITE, copy, sizeof *copy, CALLER_SITE());
        *copy = seconds;
    }
    return seconds;
}

LIBC_HOOK(clock_t, clock, void)
{
    return clock_now(CLOCK_PROCESS_CPUTIME_ID, CALLER_SITE()) /
           (NANOSECONDS_PER_SECOND / CLOCKS_PER_SEC);
}

LIBC_HOOK(int, nanosleep, const struct timespec *time, struct timespec *left)
{
    (void)left; /* naps are never interrupted */
    return nap_for(time, CLOCK_MONOTONIC, 0, CALLER_SITE());
}

LIBC_HOOK(int, thrd_sleep, const struct timespec *time, struct timespec *left)
{
    (void)left;
    return nap_for(time, CLOCK_MONOTONIC, 0, CALLER_SITE());
}

LIBC_HOOK(int, clock_nanosleep, clockid_t clock, int flags, const struct timespec *time,
          struct timespec *left)
{
    (void)left;
    return nap_for(time, clock, flags, CALLER_SITE()) == 0 ? 0 : current_task->error;
}

LIBC_HOOK(int, usleep, uint32_t microseconds)
{
    return nap((int64_t)microseconds * MICROSECOND, CLOCK_MONOTONIC, 0, CALLER_SITE());
}

LIBC_HOOK(int, sleep, uint32_t seconds)
{
    return nap(seconds * NANOSECONDS_PER_SECOND, CLOCK_MONOTONIC, 0, CALLER_SITE());
}

LIBC_HOOK(long, sched_yield, void)
{
    return ask(OP_YIELD, CALLER_SITE());
}

LIBC_HOOK(long, thrd_yield, void)
{
    return ask(OP_YIELD, CALLER_SITE());
}

LIBC_HOOK(long, gettid, void)
{
    return ask(OP_THREAD_ID, CALLER_SITE());
}

LIBC_HOOK(long, getpid, void)
{
    return ask(OP_PROCESS_ID, CALLER_SITE());
}

/* The real answer would differ between runs, and may be out of date at once anyway. */
LIBC_HOOK(int, sched_getcpu, void)
{
    return (int)(current_task->index % 2);
}
