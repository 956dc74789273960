/*
 * Trylock reports a free lock without taking it.
 *
 * Finding: two-holders
 */
#include <stdatomic.h>
#include <stdint.h>

struct spin {
    _Atomic uint32_t held;
};

const size_t spin_size = sizeof(struct spin);

void spin_init(struct spin *spin)
{
    atomic_init(&spin->held, 0);
}

void spin_lock(struct spin *spin)
{
    while (atomic_exchange(&spin->held, 1))
        continue;
}

bool spin_trylock(struct spin *spin)
{
    return atomic_load(&spin->held) == 0;
}

void spin_unlock(struct spin *spin)
{
    atomic_store(&spin->held, 0);
}
