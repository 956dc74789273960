/* Lab 07. See README.md for the task and mutex2.h for the contract. */
#include "mutex2.h"

#include <futexlab/futex.h>
#include <futexlab/todo.h>
#include <stdatomic.h>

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
