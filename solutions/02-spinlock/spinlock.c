/* A test-and-test-and-set spinlock. README.md says why it is right. */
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

    /* Strong, so false means held. Acquire pairs with the release in spin_unlock. */
    return atomic_compare_exchange_strong_explicit(&spin->state, &expected, HELD,
                                                   memory_order_acquire, memory_order_relaxed);
}

void spin_lock(struct spin *spin)
{
    while (!spin_trylock(spin)) {
        /* Loads let waiters share the cache line. Relaxed: they only say when to try again. */
        while (atomic_load_explicit(&spin->state, memory_order_relaxed) == HELD)
            continue;
    }
}

void spin_unlock(struct spin *spin)
{
    /* Release hands our work to the next holder. */
    atomic_store_explicit(&spin->state, FREE, memory_order_release);
}
