/*
 * Unlock has acquire order where it needs release.
 *
 * Finding: data-race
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

void mutex_init(struct mutex *mutex)
{
    atomic_init(&mutex->state, FREE);
}

void mutex_lock(struct mutex *mutex)
{
    uint32_t expected = FREE;

    if (atomic_compare_exchange_strong(&mutex->state, &expected, HELD))
        return;
    while (atomic_exchange(&mutex->state, CONTENDED) != FREE)
        sys_futex_wait(&mutex->state, CONTENDED);
}

void mutex_unlock(struct mutex *mutex)
{
    if (atomic_exchange_explicit(&mutex->state, FREE, memory_order_acquire) == CONTENDED)
        sys_futex_wake(&mutex->state, 1);
}
