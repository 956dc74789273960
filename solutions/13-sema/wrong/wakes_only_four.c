/*
 * The up that clears the mark must wake everyone, and wakes four.
 * Finding: lost-wakeup
 */
#include "sema.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

#define AWAITED UINT32_MAX

struct sema {
    _Atomic uint32_t permits;
};

const size_t sema_size = sizeof(struct sema);

static bool replace(struct sema *sema, uint32_t *seen, uint32_t next)
{
    return atomic_compare_exchange_weak_explicit(&sema->permits, seen, next, memory_order_relaxed,
                                                 memory_order_relaxed);
}

void sema_init(struct sema *sema, uint32_t permits)
{
    atomic_init(&sema->permits, permits);
}

bool sema_trydown(struct sema *sema)
{
    uint32_t seen = atomic_load_explicit(&sema->permits, memory_order_relaxed);
    do {
        if (seen == 0 || seen == AWAITED)
            return false;
    } while (!replace(sema, &seen, seen - 1));
    atomic_thread_fence(memory_order_acquire);
    return true;
}

void sema_down(struct sema *sema)
{
    while (!sema_trydown(sema)) {
        uint32_t seen = 0;
        if (replace(sema, &seen, AWAITED) || seen == AWAITED)
            sys_futex_wait(&sema->permits, AWAITED);
    }
}

void sema_up(struct sema *sema)
{
    uint32_t seen = 0;
    atomic_thread_fence(memory_order_release);
    while (!replace(sema, &seen, seen == AWAITED ? 1 : seen + 1))
        continue;
    if (seen == AWAITED)
        sys_futex_wake(&sema->permits, 4);
}
