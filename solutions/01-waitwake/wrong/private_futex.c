/*
 * Works between threads, but not between processes.
 *
 * Finding: lost-wakeup
 */
#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>

int futex_wait(_Atomic uint32_t *word, uint32_t expected)
{
    return sys_futex(word, FUTEX_WAIT_PRIVATE, expected, NULL, NULL, 0) == -1 ? errno : 0;
}

int futex_wake(_Atomic uint32_t *word, int count)
{
    return (int)sys_futex(word, FUTEX_WAKE_PRIVATE, (uint32_t)count, NULL, NULL, 0);
}
