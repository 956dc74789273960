/*
 * The deadline is on a clock that stands still while the task sleeps.
 *
 * Finding: wrong-timeout
 */
#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>

static const int64_t second = 1000000000;

static int64_t now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return time.tv_sec * second + time.tv_nsec;
}

int wait_while(_Atomic uint32_t *word, uint32_t value, const struct timespec *timeout)
{
    const int64_t deadline = now() + timeout->tv_sec * second + timeout->tv_nsec;

    while (atomic_load(word) == value) {
        const int64_t left = deadline - now();
        if (left <= 0)
            return ETIMEDOUT;
        sys_futex(word, FUTEX_WAIT, value, &(struct timespec){left / second, left % second}, NULL,
                  0);
    }
    return 0;
}
