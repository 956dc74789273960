/*
 * Free and borrowed permits share the futex word, so one step moves a permit from one count to the
 * other. Every new free permit wakes, whether or not anyone sleeps.
 */
#include "bounded.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

enum {
    FREE = 1,
    BORROWED = 1 << 16
};

struct bounded {
    _Atomic uint32_t word;
    uint32_t max;
};

const size_t bounded_size = sizeof(struct bounded);

void bounded_init(struct bounded *bounded, uint32_t initial, uint32_t max)
{
    atomic_init(&bounded->word, initial * FREE);
    bounded->max = max;
}

void bounded_acquire(struct bounded *bounded)
{
    for (;;) {
        uint32_t seen = atomic_load(&bounded->word);
        if (seen % BORROWED == 0)
            sys_futex_wait(&bounded->word, seen);
        else if (atomic_compare_exchange_weak(&bounded->word, &seen, seen - FREE + BORROWED))
            return;
    }
}

void bounded_release(struct bounded *bounded)
{
    atomic_fetch_sub(&bounded->word, BORROWED - FREE);
    sys_futex_wake(&bounded->word, 1);
}

bool bounded_try_grow(struct bounded *bounded)
{
    uint32_t seen = atomic_load(&bounded->word);
    do {
        if (seen % BORROWED + seen / BORROWED == bounded->max)
            return false;
    } while (!atomic_compare_exchange_weak(&bounded->word, &seen, seen + FREE));
    sys_futex_wake(&bounded->word, 1);
    return true;
}

void bounded_forget(struct bounded *bounded)
{
    atomic_fetch_sub(&bounded->word, BORROWED);
}
