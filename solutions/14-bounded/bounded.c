/* A bounded semaphore: an ordinary one, and a count of the permits that do not exist. */
#include "bounded.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

struct bounded {
    _Atomic uint32_t free; /* permits that can be borrowed; tasks sleep on 0 */

    /*
     * max - free - borrowed. Borrowing and releasing leave it alone, so it is exact even while a
     * permit is changing hands. It guards no data, so every access is relaxed.
     */
    _Atomic uint32_t room;
};

const size_t bounded_size = sizeof(struct bounded);

/* Subtracts one. Fails only on seeing zero: losing a race is no reason. */
static bool take_one(_Atomic uint32_t *count, memory_order order)
{
    uint32_t seen = atomic_load_explicit(count, memory_order_relaxed);
    while (seen != 0)
        if (atomic_compare_exchange_weak_explicit(count, &seen, seen - 1, order,
                                                  memory_order_relaxed))
            return true;
    return false;
}

void bounded_init(struct bounded *bounded, uint32_t initial, uint32_t max)
{
    atomic_init(&bounded->free, initial);
    atomic_init(&bounded->room, max - initial);
}

void bounded_acquire(struct bounded *bounded)
{
    /* Acquire: pairs with the release in bounded_release. */
    while (!take_one(&bounded->free, memory_order_acquire))
        sys_futex_wait(&bounded->free, 0);
}

/* Every permit brings its own wake: those that are free already may be meant for other sleepers. */
void bounded_release(struct bounded *bounded)
{
    atomic_fetch_add_explicit(&bounded->free, 1, memory_order_release);
    sys_futex_wake(&bounded->free, 1);
}

/* Taking room creates a permit that we have in effect borrowed. Releasing it does the rest. */
bool bounded_try_grow(struct bounded *bounded)
{
    if (!take_one(&bounded->room, memory_order_relaxed))
        return false;
    bounded_release(bounded);
    return true;
}

void bounded_forget(struct bounded *bounded)
{
    atomic_fetch_add_explicit(&bounded->room, 1, memory_order_relaxed);
}
