/*
 * Takes any return from the wait for the arrival of its value.
 *
 * Finding: early-return
 */
#include <futexlab/futex.h>
#include <stdatomic.h>

void slot_await(_Atomic uint32_t *word, uint32_t wanted)
{
    const uint32_t seen = atomic_load(word);

    if (seen != wanted)
        sys_futex_wait(word, seen);
}

void slot_publish(_Atomic uint32_t *word, uint32_t value)
{
    atomic_store(word, value);
    sys_futex_wake(word, INT32_MAX);
}
