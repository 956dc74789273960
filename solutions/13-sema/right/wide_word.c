/*
 * A 64-bit word with the futex on the half that holds the permits, as in glibc. Waiters come and go
 * in the other half without disturbing a task that is about to sleep.
 */
#include "sema.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

#define ONE_WAITER (UINT64_C(1) << 32)

struct sema {
    _Atomic uint64_t word;
};

const size_t sema_size = sizeof(struct sema);

static _Atomic uint32_t *permits_of(struct sema *sema)
{
    return (_Atomic uint32_t *)&sema->word + (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
}

void sema_init(struct sema *sema, uint32_t permits)
{
    atomic_init(&sema->word, permits);
}

bool sema_trydown(struct sema *sema)
{
    uint64_t seen = atomic_load_explicit(&sema->word, memory_order_relaxed);
    while ((uint32_t)seen > 0)
        if (atomic_compare_exchange_weak_explicit(&sema->word, &seen, seen - 1,
                                                  memory_order_acquire, memory_order_relaxed))
            return true;
    return false;
}

void sema_down(struct sema *sema)
{
    if (sema_trydown(sema))
        return;
    atomic_fetch_add_explicit(&sema->word, ONE_WAITER, memory_order_relaxed);
    while (!sema_trydown(sema))
        sys_futex_wait(permits_of(sema), 0);
    atomic_fetch_sub_explicit(&sema->word, ONE_WAITER, memory_order_relaxed);
}

void sema_up(struct sema *sema)
{
    if (atomic_fetch_add_explicit(&sema->word, 1, memory_order_release) >= ONE_WAITER)
        sys_futex_wake(permits_of(sema), 1);
}
