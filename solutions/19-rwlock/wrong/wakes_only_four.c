/*
 * The last writer wakes four readers, as if there could be no more.
 * Finding: lost-wakeup
 */
#include "rwlock.h"

#include <futexlab/futex.h>
#include <stdatomic.h>
#include <stdbool.h>

enum {
    ONE_READER = 1,
    READERS = 0x3fff,
    ONE_WRITER = 1 << 14,
    WRITERS = 0x3fff << 14,
    WRITING = 1 << 28,
    READERS_ASLEEP = 1 << 29,
};

enum queue {
    READER_QUEUE = 1 << 0,
    WRITER_QUEUE = 1 << 1,
};

struct rwlock {
    _Atomic uint32_t state;
};

const size_t rwlock_size = sizeof(struct rwlock);

void rwlock_init(struct rwlock *lock)
{
    atomic_init(&lock->state, 0);
}

static uint32_t peek(struct rwlock *lock)
{
    return atomic_load_explicit(&lock->state, memory_order_relaxed);
}

static bool change(struct rwlock *lock, uint32_t *state, uint32_t next, memory_order order)
{
    return atomic_compare_exchange_weak_explicit(&lock->state, state, next, order,
                                                 memory_order_relaxed);
}

static uint32_t sleep_in(struct rwlock *lock, enum queue queue, uint32_t state)
{
    sys_futex(&lock->state, FUTEX_WAIT_BITSET, state, NULL, NULL, queue);
    return peek(lock);
}

static void wake(struct rwlock *lock, enum queue queue, uint32_t count)
{
    sys_futex(&lock->state, FUTEX_WAKE_BITSET, count, NULL, NULL, queue);
}

void rwlock_rdlock(struct rwlock *lock)
{
    uint32_t state = peek(lock);

    for (;;) {
        if ((state & WRITERS) == 0) {
            if (change(lock, &state, state + ONE_READER, memory_order_acquire))
                return;
        } else if (state & READERS_ASLEEP ||
                   change(lock, &state, state | READERS_ASLEEP, memory_order_relaxed)) {
            state = sleep_in(lock, READER_QUEUE, state | READERS_ASLEEP);
        }
    }
}

void rwlock_rdunlock(struct rwlock *lock)
{
    const uint32_t state =
        atomic_fetch_sub_explicit(&lock->state, ONE_READER, memory_order_release) - ONE_READER;

    if ((state & READERS) == 0 && (state & WRITERS) != 0)
        wake(lock, WRITER_QUEUE, 1);
}

void rwlock_wrlock(struct rwlock *lock)
{
    uint32_t state =
        atomic_fetch_add_explicit(&lock->state, ONE_WRITER, memory_order_relaxed) + ONE_WRITER;

    for (;;) {
        if (state & (READERS | WRITING))
            state = sleep_in(lock, WRITER_QUEUE, state);
        else if (change(lock, &state, state | WRITING, memory_order_acquire))
            return;
    }
}

void rwlock_wrunlock(struct rwlock *lock)
{
    uint32_t state = peek(lock);
    uint32_t next;

    do
        next = (state & WRITERS) == ONE_WRITER ? 0 : state - ONE_WRITER - WRITING;
    while (!change(lock, &state, next, memory_order_release));

    if (next != 0)
        wake(lock, WRITER_QUEUE, 1);
    else if (state & READERS_ASLEEP)
        wake(lock, READER_QUEUE, 4);
}
