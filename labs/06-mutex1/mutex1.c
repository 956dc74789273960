/* Lab 06. See README.md for the task and mutex1.h for the contract. */
#include "mutex1.h"

#include <futexlab/futex.h>
#include <futexlab/todo.h>
#include <stdatomic.h>

struct mutex {
    _Atomic uint32_t counter;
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

/* Fill these in once the lock passes. */
const char mutex1_livelock_schedule[] = "";
const char mutex1_wraparound_schedule[] = "";
