/*
 * Naps and looks again instead of sleeping until it is woken.
 *
 * Finding: busy-wait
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
        if (now() >= deadline)
            return ETIMEDOUT;
        usleep(1);
    }
    return 0;
}
