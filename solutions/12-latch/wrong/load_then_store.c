/*
 * The count-down is a load and a store, so two of them may count as one.
 * Finding: deadlock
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
    const uint32_t left = atomic_load(&latch->count) - 1;
    atomic_store(&latch->count, left);
    if (left == 0)
        sys_futex_wake(&latch->count, INT_MAX);
}

void latch_wait(struct latch *latch)
{
    uint32_t seen;
    while ((seen = atomic_load(&latch->count)) != 0)
        sys_futex_wait(&latch->count, seen);
}
