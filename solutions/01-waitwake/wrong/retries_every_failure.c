/*
 * Tries again after EAGAIN, which will be the answer for ever.
 *
 * Finding: busy-wait
 */
#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>

int futex_wait(_Atomic uint32_t *word, uint32_t expected)
{
    while (sys_futex_wait(word, expected) == -1)
        continue;
    return 0;
}

int futex_wake(_Atomic uint32_t *word, int count)
{
    return (int)sys_futex_wake(word, count);
}
