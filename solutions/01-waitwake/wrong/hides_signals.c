/*
 * Reports a signal as a wakeup.
 *
 * Finding: wrong-result
 */
#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>

int futex_wait(_Atomic uint32_t *word, uint32_t expected)
{
    return sys_futex_wait(word, expected) == -1 && errno == EAGAIN ? EAGAIN : 0;
}

int futex_wake(_Atomic uint32_t *word, int count)
{
    return (int)sys_futex_wake(word, count);
}
