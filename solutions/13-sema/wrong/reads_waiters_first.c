/*
 * Up reads the number of waiters and then publishes the permit. A task can fall asleep between the
 * two.
 * Finding: lost-wakeup
 */
#include "sema.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

struct sema {
    _Atomic uint32_t permits;
    _Atomic uint32_t waiters;
};

const size_t sema_size = sizeof(struct sema);

void sema_init(struct sema *sema, uint32_t permits)
{
    atomic_init(&sema->permits, permits);
    atomic_init(&sema->waiters, 0);
}

bool sema_trydown(struct sema *sema)
{
    uint32_t seen = atomic_load(&sema->permits);
    while (seen > 0)
        if (atomic_compare_exchange_weak(&sema->permits, &seen, seen - 1))
            return true;
    return false;
}

void sema_down(struct sema *sema)
{
    while (!sema_trydown(sema)) {
        atomic_fetch_add(&sema->waiters, 1);
        sys_futex_wait(&sema->permits, 0);
        atomic_fetch_sub(&sema->waiters, 1);
    }
}

void sema_up(struct sema *sema)
{
    const bool waited_for = atomic_load(&sema->waiters) > 0;
    atomic_fetch_add(&sema->permits, 1);
    if (waited_for)
        sys_futex_wake(&sema->permits, 1);
}
