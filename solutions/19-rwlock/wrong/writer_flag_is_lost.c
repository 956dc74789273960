/*
 * One flag stands for all waiting writers, and the one who is woken does not set it again for the
 * others.
 *
 * Finding: lost-wakeup
 */
#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdbool.h>

enum {
    HOLDERS = 0xffff, /* the number of readers, or all ones for a writer */
    READER_WAITS = 1 << 16,
    WRITER_WAITS = 1 << 17,
};

struct rwlock {
    _Atomic uint32_t state;       /* readers sleep here */
    _Atomic uint32_t writer_bell; /* and writers here; it counts rings */
};

const size_t rwlock_size = sizeof(struct rwlock);

void rwlock_init(struct rwlock *lock)
{
    atomic_init(&lock->state, 0);
    atomic_init(&lock->writer_bell, 0);
}

static uint32_t peek(struct rwlock *lock)
{
    return atomic_load_explicit(&lock->state, memory_order_relaxed);
}

static bool change(struct rwlock *lock, uint32_t from, uint32_t to, memory_order order)
{
    return atomic_compare_exchange_strong_explicit(&lock->state, &from, to, order,
                                                   memory_order_relaxed);
}

void rwlock_rdlock(struct rwlock *lock)
{
    for (;;) {
        const uint32_t state = peek(lock);

        if (state < HOLDERS) {
            if (change(lock, state, state + 1, memory_order_acquire))
                return;
        } else if (change(lock, state, state | READER_WAITS, memory_order_relaxed)) {
            sys_futex_wait(&lock->state, state | READER_WAITS);
        }
    }
}

void rwlock_wrlock(struct rwlock *lock)
{
    for (;;) {
        const uint32_t rings = atomic_load_explicit(&lock->writer_bell, memory_order_acquire);
        const uint32_t state = peek(lock);

        if ((state & HOLDERS) == 0) {
            if (change(lock, state, state | HOLDERS, memory_order_acquire))
                return;
        } else if (change(lock, state, state | WRITER_WAITS, memory_order_relaxed)) {
            sys_futex_wait(&lock->writer_bell, rings);
        }
    }
}

static bool woke_a_writer(struct rwlock *lock)
{
    atomic_fetch_add_explicit(&lock->writer_bell, 1, memory_order_release);
    return sys_futex_wake(&lock->writer_bell, 1) > 0;
}

/* Whoever takes the lock meanwhile inherits the flags, and with them this duty. */
static void wake_next(struct rwlock *lock, uint32_t state)
{
    for (; state != 0 && (state & HOLDERS) == 0; state = peek(lock)) {
        if (state & WRITER_WAITS) {
            if (change(lock, state, state - WRITER_WAITS, memory_order_relaxed) &&
                woke_a_writer(lock))
                return;
        } else if (change(lock, state, 0, memory_order_relaxed)) {
            sys_futex_wake(&lock->state, INT_MAX);
            return;
        }
    }
}

void rwlock_rdunlock(struct rwlock *lock)
{
    wake_next(lock, atomic_fetch_sub_explicit(&lock->state, 1, memory_order_release) - 1);
}

void rwlock_wrunlock(struct rwlock *lock)
{
    wake_next(lock,
              atomic_fetch_sub_explicit(&lock->state, HOLDERS, memory_order_release) - HOLDERS);
}
