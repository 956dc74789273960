/*
 * Try-grow compares only the free permits with the maximum, so every loan makes room that is not
 * there.
 * Finding: wrong-result
 */
#include "bounded.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

struct bounded {
    _Atomic uint32_t free;
    uint32_t max;
};

const size_t bounded_size = sizeof(struct bounded);

void bounded_init(struct bounded *bounded, uint32_t initial, uint32_t max)
{
    atomic_init(&bounded->free, initial);
    bounded->max = max;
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
}

void bounded_release(struct bounded *bounded)
{
    atomic_fetch_add(&bounded->free, 1);
    sys_futex_wake(&bounded->free, 1);
}

bool bounded_try_grow(struct bounded *bounded)
{
    uint32_t seen = atomic_load(&bounded->free);
    do {
        if (seen >= bounded->max)
            return false;
    } while (!atomic_compare_exchange_weak(&bounded->free, &seen, seen + 1));
    sys_futex_wake(&bounded->free, 1);
    return true;
}

void bounded_forget(struct bounded *bounded)
{
    (void)bounded;
}
