/*
 * The failed CAS leaves 1 in expected, so the next one swaps 1 for 1 and succeeds.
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
    uint32_t expected = 0;

    while (!atomic_compare_exchange_weak(&spin->held, &expected, 1))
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
