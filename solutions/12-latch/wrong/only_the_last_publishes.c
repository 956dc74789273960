/*
 * The count is relaxed, and the last task opens a flag with a release. That publishes its own work,
 * but not the work of the others.
 * Finding: data-race
 */
#include "latch.h"

#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>

struct latch {
    _Atomic uint32_t count;
    _Atomic uint32_t open;
};

const size_t latch_size = sizeof(struct latch);

void latch_init(struct latch *latch, uint32_t count)
{
    atomic_init(&latch->count, count);
    atomic_init(&latch->open, count == 0);
}

void latch_count_down(struct latch *latch)
{
    if (atomic_fetch_sub_explicit(&latch->count, 1, memory_order_relaxed) == 1) {
        atomic_store_explicit(&latch->open, 1, memory_order_release);
        sys_futex_wake(&latch->open, INT_MAX);
    }
}

void latch_wait(struct latch *latch)
{
    while (!atomic_load_explicit(&latch->open, memory_order_acquire))
        sys_futex_wait(&latch->open, 0);
}
