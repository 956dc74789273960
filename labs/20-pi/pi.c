/* A lock with priority inheritance. The handout is README.md, and the contract is pi.h. */
#include "pi.h"

#include <futexlab/futex.h>
#include <futexlab/todo.h>
#include <stdatomic.h>

struct mutex {
    _Atomic uint32_t word;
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
