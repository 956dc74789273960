/*
 * The recipe of the old manual page: a down that goes below zero stores -1, and an up that finds
 * waiters stores 1. Each store wipes out what others did since the addition before it.
 * Finding: lost-wakeup
 */
#include "sema.h"

#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>

#define MINUS_ONE UINT32_MAX

struct sema {
    _Atomic uint32_t value;
};

const size_t sema_size = sizeof(struct sema);

void sema_init(struct sema *sema, uint32_t permits)
{
    atomic_init(&sema->value, permits);
}

bool sema_trydown(struct sema *sema)
{
    uint32_t seen = atomic_load(&sema->value);
    while ((int32_t)seen > 0)
        if (atomic_compare_exchange_weak(&sema->value, &seen, seen - 1))
            return true;
    return false;
}

void sema_down(struct sema *sema)
{
    while ((int32_t)atomic_fetch_sub(&sema->value, 1) <= 0) {
        atomic_store(&sema->value, MINUS_ONE);
        sys_futex_wait(&sema->value, MINUS_ONE);
    }
}

void sema_up(struct sema *sema)
{
    if ((int32_t)atomic_fetch_add(&sema->value, 1) < 0) {
        atomic_store(&sema->value, 1);
        sys_futex_wake(&sema->value, INT_MAX);
    }
}
