/*
 * spin_init leaves whatever the storage held.
 *
 * Finding: deadlock
 */
#include <stdatomic.h>
#include <stdint.h>

struct spin {
    _Atomic uint32_t held;
};

const size_t spin_size = sizeof(struct spin);

void spin_init(struct spin *spin)
{
    (void)spin;
}

void spin_lock(struct spin *spin)
{
    while (atomic_exchange(&spin->held, 1))
        continue;
}

bool spin_trylock(struct spin *spin)
{
    return !atomic_exchange(&spin->held, 1);
}

void spin_unlock(struct spin *spin)
{
    atomic_store(&spin->held, 0);
}
