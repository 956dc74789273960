/* Plain counters under a lock, and a sequence word to sleep on. */
#include "bounded.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

struct bounded {
    _Atomic uint32_t guard;  /* 0 free, 1 held, 2 held with sleepers */
    _Atomic uint32_t offers; /* grows with each new free permit */
    uint32_t free;
    uint32_t borrowed;
    uint32_t max;
};

const size_t bounded_size = sizeof(struct bounded);

static void lock(struct bounded *bounded)
{
    uint32_t expected = 0;
    if (atomic_compare_exchange_strong(&bounded->guard, &expected, 1))
        return;
    while (atomic_exchange(&bounded->guard, 2) != 0)
        sys_futex_wait(&bounded->guard, 2);
}

static void unlock(struct bounded *bounded)
{
    if (atomic_exchange(&bounded->guard, 0) == 2)
        sys_futex_wake(&bounded->guard, 1);
}

static void offer_and_unlock(struct bounded *bounded)
{
    bounded->free++;
    atomic_fetch_add_explicit(&bounded->offers, 1, memory_order_relaxed);
    unlock(bounded);
    sys_futex_wake(&bounded->offers, 1);
}

void bounded_init(struct bounded *bounded, uint32_t initial, uint32_t max)
{
    *bounded = (struct bounded){.free = initial, .max = max};
}

void bounded_acquire(struct bounded *bounded)
{
    lock(bounded);
    while (bounded->free == 0) {
        const uint32_t seen = atomic_load_explicit(&bounded->offers, memory_order_relaxed);
        unlock(bounded);
        sys_futex_wait(&bounded->offers, seen);
        lock(bounded);
    }
    bounded->free--;
    bounded->borrowed++;
    unlock(bounded);
}

void bounded_release(struct bounded *bounded)
{
    lock(bounded);
    bounded->borrowed--;
    offer_and_unlock(bounded);
}

bool bounded_try_grow(struct bounded *bounded)
{
    lock(bounded);
    const bool room = bounded->free + bounded->borrowed < bounded->max;
    if (room)
        offer_and_unlock(bounded);
    else
        unlock(bounded);
    return room;
}

void bounded_forget(struct bounded *bounded)
{
    lock(bounded);
    bounded->borrowed--;
    unlock(bounded);
}
