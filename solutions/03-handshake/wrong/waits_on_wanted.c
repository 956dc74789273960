/*
 * Passes the value that it wants, so the kernel never lets it sleep.
 *
 * Finding: busy-wait
 */
#include <futexlab/futex.h>
#include <stdatomic.h>

void slot_await(_Atomic uint32_t *word, uint32_t wanted)
{
    while (atomic_load(word) != wanted)
        sys_futex_wait(word, wanted);
}

void slot_publish(_Atomic uint32_t *word, uint32_t value)
{
    atomic_store(word, value);
    sys_futex_wake(word, INT32_MAX);
}
