/*
 * The flag sits so low in the word that a count of thousands does not fit under it.
 * Finding: early-return
 */
#include "latch.h"

#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>

enum {
    AWAITED = 1 << 12,
    COUNT_MASK = AWAITED - 1,
};

struct latch {
    _Atomic uint32_t word;
};

const size_t latch_size = sizeof(struct latch);

void latch_init(struct latch *latch, uint32_t count)
{
    atomic_init(&latch->word, count & COUNT_MASK);
}

void latch_count_down(struct latch *latch)
{
    if (atomic_fetch_sub_explicit(&latch->word, 1, memory_order_release) == (AWAITED | 1))
        sys_futex_wake(&latch->word, INT_MAX);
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
