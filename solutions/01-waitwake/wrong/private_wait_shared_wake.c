/*
 * A private wait and a shared wake never meet, even at one address. musl once had this fault
 * (eb351a9e).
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
    return (int)sys_futex_wake(word, count);
}
