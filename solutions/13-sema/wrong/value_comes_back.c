/*
 * Up reads the value and the waiters, then stalls. The value leaves, two tasks fall asleep, and the
 * value returns, so the CAS succeeds and nobody wakes the second sleeper. It takes four tasks. The
 * same mistake as musl 159d1f6c.
 * Finding: lost-wakeup
 */
#include "sema.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

#define EMPTY_AND_AWAITED UINT32_MAX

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
    uint32_t seen;
    while ((seen = atomic_load(&sema->permits)) != 0 && seen != EMPTY_AND_AWAITED) {
        const uint32_t next =
            seen == 1 && atomic_load(&sema->waiters) > 0 ? EMPTY_AND_AWAITED : seen - 1;
        if (atomic_compare_exchange_strong(&sema->permits, &seen, next))
            return true;
    }
    return false;
}

void sema_down(struct sema *sema)
{
    while (!sema_trydown(sema)) {
        uint32_t empty = 0;
        atomic_fetch_add(&sema->waiters, 1);
        atomic_compare_exchange_strong(&sema->permits, &empty, EMPTY_AND_AWAITED);
        sys_futex_wait(&sema->permits, EMPTY_AND_AWAITED);
        atomic_fetch_sub(&sema->waiters, 1);
    }
}

void sema_up(struct sema *sema)
{
    uint32_t seen;
    uint32_t waiters;
    do {
        seen = atomic_load(&sema->permits);
        waiters = atomic_load(&sema->waiters);
    } while (!atomic_compare_exchange_strong(&sema->permits, &seen,
                                             seen == EMPTY_AND_AWAITED ? 1 : seen + 1));
    if (seen == EMPTY_AND_AWAITED || waiters > 0)
        sys_futex_wake(&sema->permits, 1);
}
