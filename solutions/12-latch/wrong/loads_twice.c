/*
 * The waiter tests one load and sleeps on another, which may already be zero.
 * Finding: lost-wakeup
 */
#include "latch.h"

#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>

struct latch {
    _Atomic uint32_t count;
};

const size_t latch_size = sizeof(struct latch);

void latch_init(struct latch *latch, uint32_t count)
{
    atomic_init(&latch->count, count);
}

void latch_count_down(struct latch *latch)
{
    if (atomic_fetch_sub(&latch->count, 1) == 1)
        sys_futex_wake(&latch->count, INT_MAX);
}

void latch_wait(struct latch *latch)
{
    while (atomic_load(&latch->count) != 0)
        sys_futex_wait(&latch->count, atomic_load(&latch->count));
}
