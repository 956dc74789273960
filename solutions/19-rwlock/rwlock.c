/* A reader-writer lock in one word. Futex bitsets give readers and writers a queue each. */
#include "rwlock.h"

#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdbool.h>

/* The fields of the word. It is 0 when nobody holds or wants the lock. */
enum {
    ONE_READER = 1,
    READERS = 0x3fff, /* bits 0-13: how many readers hold the lock */
    ONE_WRITER = 1 << 14,
    WRITERS = 0x3fff << 14,   /* bits 14-27: how many writers hold it or wait for it */
    WRITING = 1 << 28,        /* one of those writers holds it */
    READERS_ASLEEP = 1 << 29, /* readers may be waiting for the last writer to leave */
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

/* Relaxed, since a compare-and-swap or the kernel checks the value before anything rests on it. */
static uint32_t peek(struct rwlock *lock)
{
    return atomic_load_explicit(&lock->state, memory_order_relaxed);
}

/* May fail for no reason. On failure *state is the value found. */
static bool change(struct rwlock *lock, uint32_t *state, uint32_t next, memory_order order)
{
    return atomic_compare_exchange_weak_explicit(&lock->state, state, next, order,
                                                 memory_order_relaxed);
}

/* Sleeps unless the word has changed, and returns what it holds afterwards. */
static uint32_t sleep_in(struct rwlock *lock, enum queue queue, uint32_t state)
{
    sys_futex(&lock->state, FUTEX_WAIT_BITSET, state, NULL, NULL, queue);
    return peek(lock);
}

static void wake(struct rwlock *lock, enum queue queue, uint32_t count)
{
    sys_futex(&lock->state, FUTEX_WAKE_BITSET, count, NULL, NULL, queue);
}

/*
 * A reader sleeps only on a value that shows both a writer and the flag, so it cannot miss the
 * last writer's unlock:
 *
 *     reader                      last writer
 *     sees a writer
 *     sets READERS_ASLEEP
 *                                 sets the word to 0, WAKE finds nobody
 *     WAIT returns at once
 */
void rwlock_rdlock(struct rwlock *lock)
{
    uint32_t state = peek(lock);

    for (;;) {
        if ((state & WRITERS) == 0) {
            /* Acquire pairs with the release in rwlock_wrunlock. */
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
    /* Release pairs with the acquire in rwlock_wrlock: these reads end before its writes begin. */
    const uint32_t state =
        atomic_fetch_sub_explicit(&lock->state, ONE_READER, memory_order_release) - ONE_READER;

    if ((state & READERS) == 0 && (state & WRITERS) != 0)
        wake(lock, WRITER_QUEUE, 1);
}

void rwlock_wrlock(struct rwlock *lock)
{
    /* From here on new readers wait. Relaxed: being counted gives no right to the data. */
    uint32_t state =
        atomic_fetch_add_explicit(&lock->state, ONE_WRITER, memory_order_relaxed) + ONE_WRITER;

    for (;;) {
        if (state & (READERS | WRITING))
            state = sleep_in(lock, WRITER_QUEUE, state);
        /* Acquire pairs with the release in both unlocks. */
        else if (change(lock, &state, state | WRITING, memory_order_acquire))
            return;
    }
}

/* Each writer passes the duty to wake on to the next. Only the last one turns to the readers. */
void rwlock_wrunlock(struct rwlock *lock)
{
    uint32_t state = peek(lock);
    uint32_t next;

    /* Release pairs with the acquire in both locks. */
    do
        next = (state & WRITERS) == ONE_WRITER ? 0 : state - ONE_WRITER - WRITING;
    while (!change(lock, &state, next, memory_order_release));

    if (next != 0)
        wake(lock, WRITER_QUEUE, 1);
    else if (state & READERS_ASLEEP)
        wake(lock, READER_QUEUE, INT_MAX);
}
