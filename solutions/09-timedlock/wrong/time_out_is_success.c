/*
 * Leaves the loop on a time-out, and reports that it has the lock.
 *
 * Finding: two-holders
 */
#include <errno.h>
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

int mutex_timedlock(struct mutex *mutex, const struct timespec *deadline)
{
    uint32_t expected = FREE;

    if (atomic_compare_exchange_strong(&mutex->state, &expected, HELD))
        return 0;
    while (atomic_exchange(&mutex->state, CONTENDED) != FREE) {
        if (sys_futex(&mutex->state, FUTEX_WAIT_BITSET, CONTENDED, deadline, NULL,
                      FUTEX_BITSET_MATCH_ANY) == -1 &&
            errno == ETIMEDOUT)
            break;
    }
    return 0;
}

void mutex_lock(struct mutex *mutex)
{
    mutex_timedlock(mutex, NULL);
}

void mutex_unlock(struct mutex *mutex)
{
    if (atomic_exchange(&mutex->state, FREE) == CONTENDED)
        sys_futex_wake(&mutex->state, 1);
}
