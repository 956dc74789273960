/*
 * Hands a length of time to an operation that takes a moment, which has then long passed.
 *
 * Finding: wrong-timeout
 */
#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>

int wait_while(_Atomic uint32_t *word, uint32_t value, const struct timespec *timeout)
{
    while (atomic_load(word) == value) {
        if (sys_futex(word, FUTEX_WAIT_BITSET, value, timeout, NULL, FUTEX_BITSET_MATCH_ANY) ==
                -1 &&
            errno == ETIMEDOUT)
            return ETIMEDOUT;
    }
    return 0;
}
