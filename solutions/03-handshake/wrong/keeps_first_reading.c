/*
 * Sleeps on the first value that it saw, and so spins once another has come.
 *
 * Finding: busy-wait
 */
#include <futexlab/futex.h>
#include <stdatomic.h>

void slot_await(_Atomic uint32_t *word, uint32_t wanted)
{
    const uint32_t first = atomic_load(word);

    if (first == wanted)
        return;
    while (atomic_load(word) != wanted)
        sys_futex_wait(word, first);
}

void slot_publish(_Atomic uint32_t *word, uint32_t value)
{
    atomic_store(word, value);
    sys_futex_wake(word, INT32_MAX);
}
