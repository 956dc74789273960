/*
 * Try-grow adds to the total first and takes it back if that was too much. Meanwhile another try-
 * grow finds no room, although a forget has just made some.
 * Finding: wrong-result
 */
#include "bounded.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

struct bounded {
    _Atomic uint32_t free;
    _Atomic uint32_t total;
    uint32_t max;
};

const size_t bounded_size = sizeof(struct bounded);

void bounded_init(struct bounded *bounded, uint32_t initial, uint32_t max)
{
    atomic_init(&bounded->free, initial);
    bounded->max = max;
    atomic_init(&bounded->total, initial);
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
    if (atomic_fetch_add(&bounded->total, 1) >= bounded->max) {
        atomic_fetch_sub(&bounded->total, 1);
        return false;
    }
    bounded_release(bounded);
    return true;
}

void bounded_forget(struct bounded *bounded)
{
    atomic_fetch_sub(&bounded->total, 1);
}
