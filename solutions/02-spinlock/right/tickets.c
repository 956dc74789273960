/*
 * A fair ticket lock: tasks draw numbers and are served in order.
 */
#include <stdatomic.h>

struct spin {
    atomic_uint next;
    atomic_uint serving;
};

const size_t spin_size = sizeof(struct spin);

void spin_init(struct spin *spin)
{
    atomic_init(&spin->next, 0);
    atomic_init(&spin->serving, 0);
}

void spin_lock(struct spin *spin)
{
    const unsigned ticket = atomic_fetch_add_explicit(&spin->next, 1, memory_order_relaxed);

    while (atomic_load_explicit(&spin->serving, memory_order_acquire) != ticket)
        continue;
}

bool spin_trylock(struct spin *spin)
{
    unsigned ticket = atomic_load(&spin->serving);

    return atomic_compare_exchange_strong(&spin->next, &ticket, ticket + 1);
}

void spin_unlock(struct spin *spin)
{
    atomic_fetch_add(&spin->serving, 1);
}
