/*
 * The load that sees the value does not acquire.
 *
 * Finding: data-race
 */
#include <futexlab/futex.h>
#include <stdatomic.h>

void slot_await(_Atomic uint32_t *word, uint32_t wanted)
{
    uint32_t seen;

    while ((seen = atomic_load_explicit(word, memory_order_relaxed)) != wanted)
        sys_futex_wait(word, seen);
}

void slot_publish(_Atomic uint32_t *word, uint32_t value)
{
    atomic_store(word, value);
    sys_futex_wake(word, INT32_MAX);
}
