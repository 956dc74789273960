/*
 * A spinner overwrites the mark, and then wins the lock without restoring it.
 *
 * Finding: lost-wakeup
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
    for (int look = 0; look < 10; look++) {
        if (atomic_exchange(&mutex->state, HELD) == FREE)
            return;
    }
    while (atomic_exchange(&mutex->state, CONTENDED) != FREE)
        sys_futex_wait(&mutex->state, CONTENDED);
}

void mutex_unlock(struct mutex *mutex)
{
    if (atomic_exchange(&mutex->state, FREE) == CONTENDED)
        sys_futex_wake(&mutex->state, 1);
}
