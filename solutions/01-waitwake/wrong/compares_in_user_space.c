/*
 * Compares first and sleeps afterwards, on whatever the word holds by then.
 *
 * Finding: lost-wakeup
 */
#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>

int futex_wait(_Atomic uint32_t *word, uint32_t expected)
{
    if (atomic_load(word) != expected)
        return EAGAIN;
    return sys_futex_wait(word, atomic_load(word)) == -1 ? errno : 0;
}

int futex_wake(_Atomic uint32_t *word, int count)
{
    return (int)sys_futex_wake(word, count);
}
