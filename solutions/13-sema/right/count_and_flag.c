/*
 * A separate count of waiters, with a flag in the word, as musl has had since it mended its
 * semaphore: the up that may be serving the last waiter clears the flag, and wakes everyone in case
 * it was not.
 */
#include "sema.h"

#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>

#define AWAITED (UINT32_C(1) << 31)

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
    while (seen & ~AWAITED)
        if (atomic_compare_exchange_weak(&sema->permits, &seen, seen - 1))
            return true;
    return false;
}

void sema_down(struct sema *sema)
{
    while (!sema_trydown(sema)) {
        uint32_t empty = 0;
        atomic_fetch_add(&sema->waiters, 1);
        atomic_compare_exchange_strong(&sema->permits, &empty, AWAITED);
        sys_futex_wait(&sema->permits, AWAITED);
        atomic_fetch_sub(&sema->waiters, 1);
    }
}

void sema_up(struct sema *sema)
{
    uint32_t seen;
    bool several;
    do {
        seen = atomic_load(&sema->permits);
        several = atomic_load(&sema->waiters) > 1;
    } while (!atomic_compare_exchange_strong(&sema->permits, &seen,
                                             several ? seen + 1 : (seen + 1) & ~AWAITED));
    if (seen & AWAITED)
        sys_futex_wake(&sema->permits, several ? 1 : INT_MAX);
}
