/*
 * Safe, but every up is a system call.
 * Finding: over-budget
 */
#include "sema.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

struct sema {
    _Atomic uint32_t permits;
};

const size_t sema_size = sizeof(struct sema);

void sema_init(struct sema *sema, uint32_t permits)
{
    atomic_init(&sema->permits, permits);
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
    while (!sema_trydown(sema))
        sys_futex_wait(&sema->permits, 0);
}

void sema_up(struct sema *sema)
{
    atomic_fetch_add(&sema->permits, 1);
    sys_futex_wake(&sema->permits, 1);
}
