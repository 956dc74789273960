/*
 * Each process has its own count, so a publisher never learns of a waiter in another.
 *
 * Finding: lost-wakeup
 */
#include <futexlab/futex.h>
#include <stdatomic.h>

static atomic_int waiters;

void slot_await(_Atomic uint32_t *word, uint32_t wanted)
{
    uint32_t seen;

    atomic_fetch_add(&waiters, 1);
    while ((seen = atomic_load(word)) != wanted)
        sys_futex_wait(word, seen);
    atomic_fetch_sub(&waiters, 1);
}

void slot_publish(_Atomic uint32_t *word, uint32_t value)
{
    atomic_store(word, value);
    if (atomic_load(&waiters) > 0)
        sys_futex_wake(word, INT32_MAX);
}
