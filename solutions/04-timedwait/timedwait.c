/* Waiting with a time-out. README.md says why it is right. */
#include "timedwait.h"

#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>

enum {
    NANOSECONDS_PER_SECOND = 1000000000
};

static struct timespec deadline_after(const struct timespec *timeout)
{
    struct timespec deadline;

    clock_gettime(CLOCK_MONOTONIC, &deadline);
    deadline.tv_sec += timeout->tv_sec;
    deadline.tv_nsec += timeout->tv_nsec;
    if (deadline.tv_nsec >= NANOSECONDS_PER_SECOND) {
        deadline.tv_nsec -= NANOSECONDS_PER_SECOND;
        deadline.tv_sec++;
    }
    return deadline;
}

int wait_while(_Atomic uint32_t *word, uint32_t value, const struct timespec *timeout)
{
    const struct timespec deadline = deadline_after(timeout);

    /* Acquire pairs with the release store of whoever changes the word. */
    while (atomic_load_explicit(word, memory_order_acquire) == value) {
        /* Unlike FUTEX_WAIT, this takes an absolute time, so repeating it is safe. */
        const long result =
            sys_futex(word, FUTEX_WAIT_BITSET, value, &deadline, NULL, FUTEX_BITSET_MATCH_ANY);

        if (result == -1 && errno == ETIMEDOUT)
            return ETIMEDOUT;
    }
    return 0;
}
