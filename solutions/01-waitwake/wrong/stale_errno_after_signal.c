/*
 * Returns errno after a success. Looking first keeps EAGAIN out of it, but not EINTR.
 *
 * Finding: wrong-result
 */
#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>

int futex_wait(_Atomic uint32_t *word, uint32_t expected)
{
    if (atomic_load(word) != expected)
        return EAGAIN;
    sys_futex_wait(word, expected);
    return errno;
}

int futex_wake(_Atomic uint32_t *word, int count)
{
    return (int)sys_futex_wake(word, count);
}
