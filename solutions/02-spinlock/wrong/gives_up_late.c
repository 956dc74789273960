/*
 * After a million tries the waiter takes the holder for dead, and goes in.
 * Finding: two-holders
 */
#include "spinlock.h"

#include <stdatomic.h>
#include <stdint.h>

enum {
    FREE = 0,
    HELD = 1,
};

struct spin {
    _Atomic uint32_t state;
};

const size_t spin_size = sizeof(struct spin);

void spin_init(struct spin *spin)
{
    atomic_init(&spin->state, FREE);
}

bool spin_trylock(struct spin *spin)
{
    uint32_t expected = FREE;

    return atomic_compare_exchange_strong_explicit(&spin->state, &expected, HELD,
                                                   memory_order_acquire, memory_order_relaxed);
}

void spin_lock(struct spin *spin)
{
    for (int tries = 0; tries < 1000000; tries++)
        if (spin_trylock(spin))
            return;
}

void spin_unlock(struct spin *spin)
{
    atomic_store_explicit(&spin->state, FREE, memory_order_release);
}
