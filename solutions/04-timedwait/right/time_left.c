/*
 * Uses plain FUTEX_WAIT with the time that is left, and trusts only its own reading of the clock.
 */
#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>

static int64_t nanoseconds(const struct timespec *time)
{
    return time->tv_sec * INT64_C(1000000000) + time->tv_nsec;
}

static int64_t now(void)
{
    struct timespec time;

    clock_gettime(CLOCK_MONOTONIC, &time);
    return nanoseconds(&time);
}

int wait_while(_Atomic uint32_t *word, uint32_t value, const struct timespec *timeout)
{
    const int64_t deadline = now() + nanoseconds(timeout);

    while (atomic_load(word) == value) {
        const int64_t left = deadline - now();

        if (left <= 0)
            return ETIMEDOUT;
        const struct timespec rest = {left / 1000000000, left % 1000000000};
        sys_futex(word, FUTEX_WAIT, value, &rest, NULL, 0);
    }
    return 0;
}
