/*
 * Every count-down subtracts and then loads the count. Even one that was not the last may find the
 * latch freed by then.
 * Finding: use-after-release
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
    atomic_fetch_sub(&latch->count, 1);
    if (atomic_load(&latch->count) == 0)
        sys_futex_wake(&latch->count, INT_MAX);
}

void latch_wait(struct latch *latch)
{
    uint32_t seen;
    while ((seen = atomic_load(&latch->count)) != 0)
        sys_futex_wait(&latch->count, seen);
}
