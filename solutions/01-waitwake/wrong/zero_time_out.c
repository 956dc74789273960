/*
 * Takes a time-out of zero to mean none.
 *
 * Finding: early-return
 */
#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>

int futex_wait(_Atomic uint32_t *word, uint32_t expected)
{
    const struct timespec none = {0};

    return sys_futex(word, FUTEX_WAIT, expected, &none, NULL, 0) == -1 ? errno : 0;
}

int futex_wake(_Atomic uint32_t *word, int count)
{
    return (int)sys_futex_wake(word, count);
}
