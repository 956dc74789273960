/*
 * Waiters are counted in a byte and never counted out, so the 256th looks like none.
 * Finding: lost-wakeup
 */
#include "bounded.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

struct bounded {
    _Atomic uint32_t free;
    _Atomic uint8_t waiters;
    _Atomic uint32_t total;
    uint32_t max;
};

const size_t bounded_size = sizeof(struct bounded);

static void sleep_while_empty(struct bounded *bounded)
{
    atomic_fetch_add(&bounded->waiters, 1);
    sys_futex_wait(&bounded->free, 0);
}

void bounded_init(struct bounded *bounded, uint32_t initial, uint32_t max)
{
    *bounded = (struct bounded){.free = initial, .total = initial, .max = max};
}

void bounded_acquire(struct bounded *bounded)
{
    for (;;) {
        uint32_t seen = atomic_load(&bounded->free);
        if (seen == 0)
            sleep_while_empty(bounded);
        else if (atomic_compare_exchange_weak(&bounded->free, &seen, seen - 1))
            break;
    }
}

void bounded_release(struct bounded *bounded)
{
    atomic_fetch_add(&bounded->free, 1);
    if (atomic_load(&bounded->waiters) > 0)
        sys_futex_wake(&bounded->free, 1);
}

bool bounded_try_grow(struct bounded *bounded)
{
    uint32_t total = atomic_load(&bounded->total);
    do {
        if (total == bounded->max)
            return false;
    } while (!atomic_compare_exchange_weak(&bounded->total, &total, total + 1));
    bounded_release(bounded);
    return true;
}

void bounded_forget(struct bounded *bounded)
{
    atomic_fetch_sub(&bounded->total, 1);
}
