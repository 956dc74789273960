/* Lab 05. See README.md for the task and caslock.h for the contract. */
#include "caslock.h"

#include <futexlab/futex.h>
#include <futexlab/todo.h>
#include <stdatomic.h>

enum {
    FREE = 0,
    HELD = 1,      /* and nobody waits */
    CONTENDED = 2, /* held, and somebody may be waiting */
};

struct mutex {
    _Atomic uint32_t state;
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *mutex)
{
    (void)mutex;
    TODO();
}

void mutex_lock(struct mutex *mutex)
{
    (void)mutex;
    TODO();
}

void mutex_unlock(struct mutex *mutex)
{
    (void)mutex;
    TODO();
}
