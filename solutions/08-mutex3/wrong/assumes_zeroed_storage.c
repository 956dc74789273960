/*
 * mutex_init leaves whatever the storage held.
 *
 * Finding: deadlock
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
    (void)mutex;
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
    if (atomic_exchange(&mutex->state, FREE) == CONTENDED)
        sys_futex_wake(&mutex->state, 1);
}
