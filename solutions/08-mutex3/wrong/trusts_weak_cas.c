/*
 * Judges a weak CAS by the value that it saw, though it may fail on the right value.
 *
 * Finding: two-holders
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
    uint32_t seen = FREE;

    atomic_compare_exchange_weak(&mutex->state, &seen, HELD);
    if (seen == FREE)
        return;
    while (atomic_exchange(&mutex->state, CONTENDED) != FREE)
        sys_futex_wait(&mutex->state, CONTENDED);
}

void mutex_unlock(struct mutex *mutex)
{
    if (atomic_exchange(&mutex->state, FREE) == CONTENDED)
        sys_futex_wake(&mutex->state, 1);
}
