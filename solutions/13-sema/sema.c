/* A counting semaphore that keeps its permits and its waiters in one word. */
#include "sema.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

enum {
    PERMIT = 1,
    WAITER = 1 << 16,
};

struct sema {
    /*
     * Low half   free permits
     * High half  tasks in the slow path of sema_down: asleep, about to sleep, or just woken
     */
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

/* Subtracts `amount`, which includes one permit. Fails only on seeing that there is none. */
static bool take(struct sema *sema, uint32_t *seen, uint32_t amount)
{
    *seen = atomic_load_explicit(&sema->word, memory_order_relaxed);
    while (has_permits(*seen)) {
        /* Acquire: pairs with the release in sema_up. */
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

    /* Relaxed: on one word, either an up sees this waiter or the waiter sees that up's permit. */
    atomic_fetch_add_explicit(&sema->word, WAITER, memory_order_relaxed);
    uint32_t seen;
    while (!take(sema, &seen, PERMIT + WAITER))
        sys_futex_wait(&sema->word, seen);
}

/*
 * The addition gives the permit away, so it must be the last access. It wakes whether or not there
 * were permits already, because those may be meant for sleepers that have not run yet:
 *
 *     A               B           C
 *                     sleeps      sleeps
 *     up, wakes B
 *     up, wakes C
 *                     takes one   takes one
 */
void sema_up(struct sema *sema)
{
    if (has_waiters(atomic_fetch_add_explicit(&sema->word, PERMIT, memory_order_release)))
        sys_futex_wake(&sema->word, 1);
}
