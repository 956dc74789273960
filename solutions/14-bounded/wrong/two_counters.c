/*
 * Free and borrowed permits have a counter each. A permit that has left one and not reached the
 * other is counted nowhere, and try-grow replaces it.
 * Finding: wrong-result
 */
#include "bounded.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

struct bounded {
    _Atomic uint32_t free;
    _Atomic uint32_t borrowed;
    uint32_t max;
};

const size_t bounded_size = sizeof(struct bounded);

void bounded_init(struct bounded *bounded, uint32_t initial, uint32_t max)
{
    atomic_init(&bounded->free, initial);
    bounded->max = max;
    atomic_init(&bounded->borrowed, 0);
}

void bounded_acquire(struct bounded *bounded)
{
    for (;;) {
        uint32_t seen = atomic_load(&bounded->free);
        if (seen == 0)
            sys_futex_wait(&bounded->free, 0);
        else if (atomic_compare_exchange_weak(&bounded->free, &seen, seen - 1))
            break;
    }
    atomic_fetch_add(&bounded->borrowed, 1);
}

void bounded_release(struct bounded *bounded)
{
    atomic_fetch_sub(&bounded->borrowed, 1);
    atomic_fetch_add(&bounded->free, 1);
    sys_futex_wake(&bounded->free, 1);
}

bool bounded_try_grow(struct bounded *bounded)
{
    uint32_t seen = atomic_load(&bounded->free);
    do {
        if (seen + atomic_load(&bounded->borrowed) >= bounded->max)
            return false;
    } while (!atomic_compare_exchange_weak(&bounded->free, &seen, seen + 1));
    sys_futex_wake(&bounded->free, 1);
    return true;
}

void bounded_forget(struct bounded *bounded)
{
    atomic_fetch_sub(&bounded->borrowed, 1);
}
