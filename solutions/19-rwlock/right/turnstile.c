/*
 * Everyone passes through a mutex. A reader lets go of it at once; a writer keeps it, and waits for
 * the readers to drain.
 */
#include <futexlab/futex.h>
#include <stdatomic.h>

enum {
    OPEN,
    SHUT,
    SHUT_WITH_QUEUE
};

struct rwlock {
    _Atomic uint32_t turnstile;
    _Atomic uint32_t readers;
};

const size_t rwlock_size = sizeof(struct rwlock);

void rwlock_init(struct rwlock *lock)
{
    atomic_init(&lock->turnstile, OPEN);
    atomic_init(&lock->readers, 0);
}

static void shut(struct rwlock *lock)
{
    uint32_t expected = OPEN;

    if (!atomic_compare_exchange_weak(&lock->turnstile, &expected, SHUT))
        while (atomic_exchange(&lock->turnstile, SHUT_WITH_QUEUE) != OPEN)
            sys_futex_wait(&lock->turnstile, SHUT_WITH_QUEUE);
}

static void reopen(struct rwlock *lock)
{
    if (atomic_exchange(&lock->turnstile, OPEN) == SHUT_WITH_QUEUE)
        sys_futex_wake(&lock->turnstile, 1);
}

void rwlock_rdlock(struct rwlock *lock)
{
    shut(lock);
    atomic_fetch_add(&lock->readers, 1);
    reopen(lock);
}

void rwlock_rdunlock(struct rwlock *lock)
{
    if (atomic_fetch_sub(&lock->readers, 1) == 1)
        sys_futex_wake(&lock->readers, 1);
}

void rwlock_wrlock(struct rwlock *lock)
{
    uint32_t readers;

    shut(lock);
    while ((readers = atomic_load(&lock->readers)) != 0)
        sys_futex_wait(&lock->readers, readers);
}

void rwlock_wrunlock(struct rwlock *lock)
{
    reopen(lock);
}
