/*
 * Reads the count of waiters after freeing the lock, when its memory may be gone. glibc's
 * semaphore once had this fault (12674).
 *
 * Finding: use-after-release
 */
#include <futexlab/futex.h>
#include <stdatomic.h>

struct mutex {
    _Atomic uint32_t held;
    _Atomic uint32_t waiters;
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *mutex)
{
    atomic_init(&mutex->held, 0);
    atomic_init(&mutex->waiters, 0);
}

void mutex_lock(struct mutex *mutex)
{
    for (int look = 0; look < 4; look++) {
        if (!atomic_exchange(&mutex->held, 1))
            return;
    }
    atomic_fetch_add(&mutex->waiters, 1);
    while (atomic_exchange(&mutex->held, 1))
        sys_futex_wait(&mutex->held, 1);
    atomic_fetch_sub(&mutex->waiters, 1);
}

void mutex_unlock(struct mutex *mutex)
{
    atomic_store(&mutex->held, 0);
    if (atomic_load(&mutex->waiters) > 0)
        sys_futex_wake(&mutex->held, 1);
}
