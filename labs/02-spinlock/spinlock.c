/* Lab 02. See README.md for the task and spinlock.h for the contract. */
#include "spinlock.h"

#include <futexlab/todo.h>
#include <stdatomic.h>
#include <stdint.h>

struct spin {
    _Atomic uint32_t state;
};

const size_t spin_size = sizeof(struct spin);

void spin_init(struct spin *spin)
{
    (void)spin;
    TODO();
}

void spin_lock(struct spin *spin)
{
    (void)spin;
    TODO();
}

bool spin_trylock(struct spin *spin)
{
    (void)spin;
    TODO();
    return false;
}

void spin_unlock(struct spin *spin)
{
    (void)spin;
    TODO();
}
