/*
 * Looks and sets in two steps.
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
    while (atomic_load(&spin->held))
        continue;
    atomic_store(&spin->held, 1);
}

bool spin_trylock(struct spin *spin)
{
    return !atomic_exchange(&spin->held, 1);
}

void spin_unlock(struct spin *spin)
{
    atomic_store(&spin->held, 0);
}
