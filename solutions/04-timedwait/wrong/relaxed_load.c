/*
 * The load that sees the change does not acquire.
 *
 * Finding: data-race
 */
#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>

static struct timespec deadline_after(const struct timespec *timeout)
{
    struct timespec sum;

    clock_gettime(CLOCK_MONOTONIC, &sum);
    sum.tv_nsec += timeout->tv_nsec;
    sum.tv_sec += timeout->tv_sec + sum.tv_nsec / 1000000000;
    sum.tv_nsec %= 1000000000;
    return sum;
}

int wait_while(_Atomic uint32_t *word, uint32_t value, const struct timespec *timeout)
{
    const struct timespec deadline = deadline_after(timeout);

    while (atomic_load_explicit(word, memory_order_relaxed) == value) {
        if (sys_futex(word, FUTEX_WAIT_BITSET, value, &deadline, NULL, FUTEX_BITSET_MATCH_ANY) ==
                -1 &&
            errno == ETIMEDOUT)
            return ETIMEDOUT;
    }
    return 0;
}
