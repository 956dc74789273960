/*
 * Each interruption starts the whole time-out again.
 *
 * Finding: wrong-timeout
 */
#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>

int wait_while(_Atomic uint32_t *word, uint32_t value, const struct timespec *timeout)
{
    while (atomic_load(word) == value) {
        if (sys_futex(word, FUTEX_WAIT, value, timeout, NULL, 0) == -1 && errno == ETIMEDOUT)
            return ETIMEDOUT;
    }
    return 0;
}
