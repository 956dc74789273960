/* A countdown latch that its waiter may free at once. */
#include "latch.h"

#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>

enum {
    AWAITED = 1 << 30,
    COUNT_MASK = AWAITED - 1,
};

struct latch {
    /*
     * COUNT_MASK  the count-downs still to come
     * AWAITED     a task may be asleep; never cleared, because a latch opens only once
     */
    _Atomic uint32_t word;
};

const size_t latch_size = sizeof(struct latch);

void latch_init(struct latch *latch, uint32_t count)
{
    atomic_init(&latch->word, count);
}

/*
 * The subtraction is the last access to the latch, so it must also tell us whether to wake.
 *
 *     counter                   waiter
 *     word: 1 -> 0
 *                               sees 0, returns, frees the latch
 *     (must not look again)
 */
void latch_count_down(struct latch *latch)
{
    /*
     * Release: pairs with the acquires in latch_wait. Later read-modify-writes carry it along, so
     * whoever reads zero is ordered after every count-down.
     */
    if (atomic_fetch_sub_explicit(&latch->word, 1, memory_order_release) == (AWAITED | 1))
        sys_futex_wake(&latch->word, INT_MAX);
}

void latch_wait(struct latch *latch)
{
    uint32_t seen = atomic_load_explicit(&latch->word, memory_order_acquire);
    while ((seen & COUNT_MASK) != 0) {
        /* If the count has moved since `seen`, the kernel refuses to sleep and we look again. */
        atomic_fetch_or_explicit(&latch->word, AWAITED, memory_order_relaxed);
        sys_futex_wait(&latch->word, seen | AWAITED);
        seen = atomic_load_explicit(&latch->word, memory_order_acquire);
    }
}
