/*
 * A count and a separate flag, relaxed with fences. The last count-down wakes one task, and each
 * task that has slept wakes the next.
 */
#include "latch.h"

#include <futexlab/futex.h>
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
    atomic_thread_fence(memory_order_release);
    if (atomic_fetch_sub_explicit(&latch->count, 1, memory_order_relaxed) != 1)
        return;
    atomic_thread_fence(memory_order_acq_rel);
    atomic_store_explicit(&latch->open, 1, memory_order_relaxed);
    sys_futex_wake(&latch->open, 1);
}

void latch_wait(struct latch *latch)
{
    int slept = 0;
    while (!atomic_load_explicit(&latch->open, memory_order_relaxed)) {
        sys_futex_wait(&latch->open, 0);
        slept = 1;
    }
    atomic_thread_fence(memory_order_acquire);
    if (slept)
        sys_futex_wake(&latch->open, 1);
}
