/*
 * A 64-bit word: the count in the half that is the futex, and the number of waiters in the other.
 */
#include "latch.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

#define ONE_WAITER (UINT64_C(1) << 32)

struct latch {
    _Atomic uint64_t word;
};

const size_t latch_size = sizeof(struct latch);

static _Atomic uint32_t *count_of(struct latch *latch)
{
    return (_Atomic uint32_t *)&latch->word + (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
}

void latch_init(struct latch *latch, uint32_t count)
{
    atomic_init(&latch->word, count);
}

void latch_count_down(struct latch *latch)
{
    const uint64_t before = atomic_fetch_sub(&latch->word, 1);
    if ((uint32_t)before == 1 && before >= ONE_WAITER)
        sys_futex_wake(count_of(latch), (int)(before / ONE_WAITER));
}

void latch_wait(struct latch *latch)
{
    uint32_t count = (uint32_t)atomic_fetch_add(&latch->word, ONE_WAITER);
    while (count != 0) {
        sys_futex_wait(count_of(latch), count);
        count = (uint32_t)atomic_load(&latch->word);
    }
    atomic_fetch_sub(&latch->word, ONE_WAITER);
}
