/*
 * Returns errno after a success, when it still holds an earlier failure.
 *
 * Finding: wrong-result
 */
#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>

int futex_wait(_Atomic uint32_t *word, uint32_t expected)
{
    sys_futex_wait(word, expected);
    return errno;
}

int futex_wake(_Atomic uint32_t *word, int count)
{
    return (int)sys_futex_wake(word, count);
}
