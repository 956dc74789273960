/*
 * Tickets of 8 bits are compared by size, so the one that wraps to 0 jumps the queue.
 * Finding: two-holders
 */
#include <stdatomic.h>
#include <stdint.h>

struct spin {
    _Atomic uint8_t next;
    _Atomic uint8_t serving;
};

const size_t spin_size = sizeof(struct spin);

void spin_init(struct spin *spin)
{
    atomic_init(&spin->next, 0);
    atomic_init(&spin->serving, 0);
}

void spin_lock(struct spin *spin)
{
    const uint8_t ticket = atomic_fetch_add_explicit(&spin->next, 1, memory_order_relaxed);

    while (atomic_load_explicit(&spin->serving, memory_order_acquire) < ticket)
        continue;
}

bool spin_trylock(struct spin *spin)
{
    uint8_t ticket = atomic_load(&spin->serving);

    return atomic_compare_exchange_strong(&spin->next, &ticket, ticket + 1);
}

void spin_unlock(struct spin *spin)
{
    atomic_fetch_add(&spin->serving, 1);
}
