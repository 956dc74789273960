/*
 * The waiter asks to sleep on 0, although the word also holds the number of waiters.
 * Finding: busy-wait
 */
#include "sema.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

enum {
    PERMIT = 1,
    WAITER = 1 << 16,
};

struct sema {
    _Atomic uint32_t word;
};

const size_t sema_size = sizeof(struct sema);

static bool has_permits(uint32_t word)
{
    return word % WAITER != 0;
}

static bool has_waiters(uint32_t word)
{
    return word >= WAITER;
}

void sema_init(struct sema *sema, uint32_t permits)
{
    atomic_init(&sema->word, permits * PERMIT);
}

static bool take(struct sema *sema, uint32_t *seen, uint32_t amount)
{
    *seen = atomic_load_explicit(&sema->word, memory_order_relaxed);
    while (has_permits(*seen)) {
        if (atomic_compare_exchange_weak_explicit(&sema->word, seen, *seen - amount,
                                                  memory_order_acquire, memory_order_relaxed))
            return true;
    }
    return false;
}

bool sema_trydown(struct sema *sema)
{
    uint32_t seen;
    return take(sema, &seen, PERMIT);
}

void sema_down(struct sema *sema)
{
    if (sema_trydown(sema))
        return;

    atomic_fetch_add_explicit(&sema->word, WAITER, memory_order_relaxed);
    uint32_t seen;
    while (!take(sema, &seen, PERMIT + WAITER))
        sys_futex_wait(&sema->word, 0);
}

void sema_up(struct sema *sema)
{
    if (has_waiters(atomic_fetch_add_explicit(&sema->word, PERMIT, memory_order_release)))
        sys_futex_wake(&sema->word, 1);
}
