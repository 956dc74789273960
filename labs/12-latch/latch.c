/* Lab 12: a countdown latch. The contract is in latch.h. */
#include "latch.h"

#include <futexlab/futex.h>
#include <futexlab/todo.h>
#include <limits.h>
#include <stdatomic.h>

struct latch {
    _Atomic uint32_t word; /* Say what each bit means. Add fields if you need them. */
};

const size_t latch_size = sizeof(struct latch);

void latch_init(struct latch *latch, uint32_t count)
{
    (void)latch;
    (void)count;
    TODO();
}

void latch_count_down(struct latch *latch)
{
    (void)latch;
    TODO();
}

void latch_wait(struct latch *latch)
{
    (void)latch;
    TODO();
}
