/*
 * The last count-down opens the latch and then reads the number of waiters, when the latch may be
 * gone. The same mistake as glibc 12674.
 * Finding: use-after-release
 */
#include "latch.h"

#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>

struct latch {
    _Atomic uint32_t count;
    _Atomic uint32_t waiters;
};

const size_t latch_size = sizeof(struct latch);

void latch_init(struct latch *latch, uint32_t count)
{
    atomic_init(&latch->count, count);
    atomic_init(&latch->waiters, 0);
}

void latch_count_down(struct latch *latch)
{
    if (atomic_fetch_sub(&latch->count, 1) == 1 && atomic_load(&latch->waiters) > 0)
        sys_futex_wake(&latch->count, INT_MAX);
}

void latch_wait(struct latch *latch)
{
    atomic_fetch_add(&latch->waiters, 1);
    uint32_t seen;
    while ((seen = atomic_load(&latch->count)) != 0)
        sys_futex_wait(&latch->count, seen);
}
