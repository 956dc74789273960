/* Lab 14: a semaphore that counts borrowed permits. The contract is in bounded.h. */
#include "bounded.h"

#include <futexlab/futex.h>
#include <futexlab/todo.h>
#include <stdatomic.h>

struct bounded {
    _Atomic uint32_t word; /* Say what each bit means. Add fields if you need them. */
};

const size_t bounded_size = sizeof(struct bounded);

void bounded_init(struct bounded *bounded, uint32_t initial, uint32_t max)
{
    (void)bounded;
    (void)initial;
    (void)max;
    TODO();
}

void bounded_acquire(struct bounded *bounded)
{
    (void)bounded;
    TODO();
}

void bounded_release(struct bounded *bounded)
{
    (void)bounded;
    TODO();
}

bool bounded_try_grow(struct bounded *bounded)
{
    (void)bounded;
    TODO();
    return false;
}

void bounded_forget(struct bounded *bounded)
{
    (void)bounded;
    TODO();
}
