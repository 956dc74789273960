/*
 * A woken task takes the lock as uncontended, behind a spin so long that hammering seldom shows it.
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
    for (;;) {
        for (int look = 0; look < 3000; look++) {
            if (atomic_load(&mutex->state) == FREE && cas(mutex, FREE, HELD) == FREE)
                return;
        }
        if (atomic_exchange(&mutex->state, CONTENDED) == FREE)
            return;
        sys_futex_wait(&mutex->state, CONTENDED);
    }
}

void mutex_unlock(struct mutex *mutex)
{
    if (atomic_exchange(&mutex->state, FREE) == CONTENDED)
        sys_futex_wake(&mutex->state, 1);
}
