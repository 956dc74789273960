/*
 * First come, first served. Every task draws a ticket, and every change wakes all who wait.
 */
#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>

struct rwlock {
    _Atomic uint32_t drawn;
    _Atomic uint32_t may_read; /* the ticket whose holder may read */
    _Atomic uint32_t finished; /* a writer goes in when all before it have left */
};

const size_t rwlock_size = sizeof(struct rwlock);

void rwlock_init(struct rwlock *lock)
{
    atomic_init(&lock->drawn, 0);
    atomic_init(&lock->may_read, 0);
    atomic_init(&lock->finished, 0);
}

static void await_turn(struct rwlock *lock, _Atomic uint32_t *counter)
{
    const uint32_t ticket = atomic_fetch_add(&lock->drawn, 1);
    uint32_t seen;

    while ((seen = atomic_load(counter)) != ticket)
        sys_futex_wait(counter, seen);
}

static void advance(_Atomic uint32_t *counter)
{
    atomic_fetch_add(counter, 1);
    sys_futex_wake(counter, INT_MAX);
}

void rwlock_rdlock(struct rwlock *lock)
{
    await_turn(lock, &lock->may_read);
    advance(&lock->may_read);
}

void rwlock_rdunlock(struct rwlock *lock)
{
    advance(&lock->finished);
}

void rwlock_wrlock(struct rwlock *lock)
{
    await_turn(lock, &lock->finished);
}

void rwlock_wrunlock(struct rwlock *lock)
{
    advance(&lock->may_read);
    advance(&lock->finished);
}
