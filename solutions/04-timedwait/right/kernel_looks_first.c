/*
 * Calls the kernel before it looks, first with the time-out and then with the deadline, and looks
 * once more after timing out.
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
    long result = sys_futex(word, FUTEX_WAIT, value, timeout, NULL, 0);

    for (;;) {
        const int error = result == 0 ? 0 : errno;

        if (atomic_load_explicit(word, memory_order_relaxed) != value)
            break;
        if (error == ETIMEDOUT)
            return ETIMEDOUT;
        result = sys_futex(word, FUTEX_WAIT_BITSET, value, &deadline, NULL, 1);
    }
    atomic_thread_fence(memory_order_acquire);
    return 0;
}
