/*
 * As in musl: a count of waiters beside the word, whose flag is lost whenever the lock is taken.
 * Unlock reads the count first.
 */
#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>

enum {
    LOCKED = 1,
    FLAGGED = 2
};

struct mutex {
    _Atomic uint32_t word;
    _Atomic uint32_t waiters;
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *mutex)
{
    atomic_init(&mutex->word, 0);
    atomic_init(&mutex->waiters, 0);
}

int mutex_timedlock(struct mutex *mutex, const struct timespec *deadline)
{
    for (;;) {
        uint32_t seen = 0;

        if (atomic_compare_exchange_strong(&mutex->word, &seen, LOCKED))
            return 0;
        atomic_fetch_add(&mutex->waiters, 1);
        atomic_compare_exchange_strong(&mutex->word, &seen, LOCKED | FLAGGED);
        const long result = sys_futex(&mutex->word, FUTEX_WAIT_BITSET, LOCKED | FLAGGED, deadline,
                                      NULL, FUTEX_BITSET_MATCH_ANY);
        atomic_fetch_sub(&mutex->waiters, 1);
        if (result == -1 && errno == ETIMEDOUT)
            return ETIMEDOUT;
    }
}

void mutex_lock(struct mutex *mutex)
{
    mutex_timedlock(mutex, NULL);
}

void mutex_unlock(struct mutex *mutex)
{
    const uint32_t waiters = atomic_load(&mutex->waiters);

    if ((atomic_exchange(&mutex->word, 0) & FLAGGED) || waiters > 0)
        sys_futex_wake(&mutex->word, 1);
}
