/*
 * As Go's runtime did: the first try exchanges in 1, and a task that has overwritten a 2 restores
 * it later. It yields once, and uses shared futex calls.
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
    uint32_t claim = atomic_exchange(&mutex->state, HELD);

    if (claim == FREE)
        return;
    for (;;) {
        for (int look = 0; look < 5; look++) {
            if (atomic_load(&mutex->state) == FREE && cas(mutex, FREE, claim) == FREE)
                return;
            if (look == 4)
                sched_yield();
        }
        if (atomic_exchange(&mutex->state, CONTENDED) == FREE)
            return;
        claim = CONTENDED;
        sys_futex_wait(&mutex->state, CONTENDED);
    }
}

void mutex_unlock(struct mutex *mutex)
{
    if (atomic_exchange(&mutex->state, FREE) == CONTENDED)
        sys_futex_wake(&mutex->state, 1);
}
