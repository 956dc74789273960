/* A lock that outlives its holder. The handout is README.md, and the contract is robust.h. */
#include "robust.h"

#include <errno.h>
#include <futexlab/futex.h>
#include <futexlab/todo.h>
#include <stdatomic.h>

/* Change the fields as you like. */
struct mutex {
    struct robust_list node;
    _Atomic uint32_t word;
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *mutex)
{
    (void)mutex;
    TODO();
}

int mutex_lock(struct mutex *mutex)
{
    (void)mutex;
    TODO();
    return 0;
}

void mutex_unlock(struct mutex *mutex)
{
    (void)mutex;
    TODO();
}
