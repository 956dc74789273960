/* Keeps a statistic in the lock, so a waiter changes memory on every lap. */
#include <stdatomic.h>
#include <stdint.h>

struct spin {
    _Atomic bool held;
    _Atomic uint64_t laps;
};

const size_t spin_size = sizeof(struct spin);

void spin_init(struct spin *spin)
{
    atomic_init(&spin->held, false);
    atomic_init(&spin->laps, 0);
}

void spin_lock(struct spin *spin)
{
    while (atomic_exchange(&spin->held, true))
        atomic_fetch_add_explicit(&spin->laps, 1, memory_order_relaxed);
}

bool spin_trylock(struct spin *spin)
{
    return !atomic_exchange(&spin->held, true);
}

void spin_unlock(struct spin *spin)
{
    atomic_store(&spin->held, false);
}
