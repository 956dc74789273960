/*
 * Yields for ever and never sleeps.
 *
 * Finding: busy-wait
 */
#include <futexlab/futex.h>
#include <sched.h>
#include <stdatomic.h>

enum {
    FREE,
    HELD,
    CONTENDED
};

struct mutex {
    _Atomic uint32_t state;
};

const size_t mutex_size = sizeof(struct mutex);

static uint32_t cas(struct mutex *mutex, uint32_t expected, uint32_t desired)
{
    atomic_compare_exchange_strong(&mutex->state, &expected, desired);
    return expected;
}

void mutex_init(struct mutex *mutex)
{
    atomic_init(&mutex->state, FREE);
}

void mutex_lock(struct mutex *mutex)
{
    while (cas(mutex, FREE, HELD) != FREE)
        sched_yield();
}

void mutex_unlock(struct mutex *mutex)
{
    if (atomic_exchange(&mutex->state, FREE) == CONTENDED)
        sys_futex_wake(&mutex->state, 1);
}
