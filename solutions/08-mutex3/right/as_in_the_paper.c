/*
 * Drepper's own form: it unlocks by decrement, and skips an exchange when the lock is marked
 * already.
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

    if (atomic_compare_exchange_strong(&mutex->state, &seen, HELD))
        return;
    if (seen != CONTENDED)
        seen = atomic_exchange(&mutex->state, CONTENDED);
    while (seen != FREE) {
        sys_futex_wait(&mutex->state, CONTENDED);
        seen = atomic_exchange(&mutex->state, CONTENDED);
    }
}

void mutex_unlock(struct mutex *mutex)
{
    if (mutex->state-- != HELD) {
        mutex->state = FREE;
        sys_futex_wake(&mutex->state, 1);
    }
}
