/*
 * The last count-down wakes four sleepers, as if there could be no more.
 * Finding: lost-wakeup
 */
#include "latch.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

enum {
    AWAITED = 1 << 30,
    COUNT_MASK = AWAITED - 1,
};

struct latch {
    _Atomic uint32_t word;
};

const size_t latch_size = sizeof(struct latch);

void latch_init(struct latch *latch, uint32_t count)
{
    atomic_init(&latch->word, count);
}

void latch_count_down(struct latch *latch)
{
    if (atomic_fetch_sub_explicit(&latch->word, 1, memory_order_release) == (AWAITED | 1))
        sys_futex_wake(&latch->word, 4);
}

void latch_wait(struct latch *latch)
{
    uint32_t seen = atomic_load_explicit(&latch->word, memory_order_acquire);
    while ((seen & COUNT_MASK) != 0) {
        atomic_fetch_or_explicit(&latch->word, AWAITED, memory_order_relaxed);
        sys_futex_wait(&latch->word, seen | AWAITED);
        seen = atomic_load_explicit(&latch->word, memory_order_acquire);
    }
}
