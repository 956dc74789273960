/*
 * If another task gets in after the look, trylock waits for it.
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
    atomic_init(&spin->held, 0);
}

void spin_lock(struct spin *spin)
{
    while (atomic_exchange(&spin->held, 1))
        continue;
}

bool spin_trylock(struct spin *spin)
{
    if (atomic_load(&spin->held))
        return false;
    spin_lock(spin);
    return true;
}

void spin_unlock(struct spin *spin)
{
    atomic_store(&spin->held, 0);
}
