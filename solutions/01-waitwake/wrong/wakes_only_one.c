/*
 * Ignores the count and wakes one.
 *
 * Finding: lost-wakeup
 */
#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>

int futex_wait(_Atomic uint32_t *word, uint32_t expected)
{
    return sys_futex_wait(word, expected) == -1 ? errno : 0;
}

int futex_wake(_Atomic uint32_t *word, int count)
{
    (void)count;
    return (int)sys_futex_wake(word, 1);
}
