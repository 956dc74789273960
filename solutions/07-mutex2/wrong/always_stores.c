/*
 * After a decrement from 1 the lock may be another task's, or freed, when the store comes.
 *
 * Finding: use-after-release
 */
#include <futexlab/futex.h>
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
    if (cas(mutex, FREE, HELD) == FREE)
        return;
    do {
        if (cas(mutex, HELD, CONTENDED) != FREE)
            sys_futex_wait(&mutex->state, CONTENDED);
    } while (cas(mutex, FREE, CONTENDED) != FREE);
}

void mutex_unlock(struct mutex *mutex)
{
    const uint32_t before = atomic_fetch_sub(&mutex->state, 1);

    atomic_store(&mutex->state, FREE);
    if (before == CONTENDED)
        sys_futex_wake(&mutex->state, 1);
}
