/*
 * Uses the bitset operations with every bit set, which is how the kernel carries out the plain
 * ones.
 */
#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>

int futex_wait(_Atomic uint32_t *word, uint32_t expected)
{
    errno = 0;
    sys_futex(word, FUTEX_WAIT_BITSET, expected, NULL, NULL, FUTEX_BITSET_MATCH_ANY);
    return errno;
}

int futex_wake(_Atomic uint32_t *word, int count)
{
    return (int)sys_futex(word, FUTEX_WAKE_BITSET, (uint32_t)count, NULL, NULL,
                          FUTEX_BITSET_MATCH_ANY);
}
