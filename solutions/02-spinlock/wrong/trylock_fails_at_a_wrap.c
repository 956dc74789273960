/*
 * A ticket lock whose trylock will not take the last ticket that a byte holds.
 *
 * Finding: wrong-result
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
    const uint8_t ticket = atomic_fetch_add(&spin->next, 1);

    while (atomic_load(&spin->serving) != ticket)
        continue;
}

bool spin_trylock(struct spin *spin)
{
    uint8_t ticket = atomic_load(&spin->serving);

    return ticket < UINT8_MAX && atomic_compare_exchange_strong(&spin->next, &ticket, ticket + 1);
}

void spin_unlock(struct spin *spin)
{
    atomic_fetch_add(&spin->serving, 1);
}
