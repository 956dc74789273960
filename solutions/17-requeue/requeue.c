/* A condition variable whose broadcast moves the sleepers to the mutex's queue. */
#include "requeue.h"

#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdbool.h>

static void sleep_while(_Atomic uint32_t *word, uint32_t value)
{
    sys_futex(word, FUTEX_WAIT_PRIVATE, value, NULL, NULL, 0);
}

static void wake_one(_Atomic uint32_t *word)
{
    sys_futex(word, FUTEX_WAKE_PRIVATE, 1, NULL, NULL, 0);
}

/* Does nothing, and returns false, unless *from equals `expected`. */
static bool wake_one_move_rest(_Atomic uint32_t *from, uint32_t expected, _Atomic uint32_t *to)
{
    const long most_moved = INT_MAX; /* goes where a wait has its time-out */

    return syscall(SYS_futex, from, FUTEX_CMP_REQUEUE_PRIVATE, 1, most_moved, to, expected) >= 0;
}

enum {
    FREE,
    HELD,      /* the holder need wake nobody */
    CONTENDED, /* held, and tasks may be asleep */
};

struct mutex {
    _Atomic uint32_t state;
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *mutex)
{
    atomic_init(&mutex->state, FREE);
}

/* Takes the mutex so that its unlock wakes a sleeper. Acquire pairs with that unlock's release. */
static void lock_contended(struct mutex *mutex)
{
    while (atomic_exchange_explicit(&mutex->state, CONTENDED, memory_order_acquire) != FREE)
        sleep_while(&mutex->state, CONTENDED);
}

void mutex_lock(struct mutex *mutex)
{
    uint32_t expected = FREE;

    /* Acquire, as in lock_contended. */
    if (!atomic_compare_exchange_strong_explicit(&mutex->state, &expected, HELD,
                                                 memory_order_acquire, memory_order_relaxed))
        lock_contended(mutex);
}

void mutex_unlock(struct mutex *mutex)
{
    if (atomic_exchange_explicit(&mutex->state, FREE, memory_order_release) == CONTENDED)
        wake_one(&mutex->state);
}

/*
 * Every access is relaxed. Neither field carries data, and the mutex orders what a waiter does to
 * them before the signal or broadcast that is meant for it.
 */
struct cond {
    _Atomic uint32_t sequence;     /* signals and broadcasts so far, modulo 2^32 */
    _Atomic(struct mutex *) mutex; /* the waiters' mutex, or NULL before the first wait */
};

const size_t cond_size = sizeof(struct cond);

void cond_init(struct cond *cond)
{
    atomic_init(&cond->sequence, 0);
    atomic_init(&cond->mutex, NULL);
}

/*
 * The kernel moves sleepers without touching the mutex's word, so each waiter must assume that
 * others have been moved there. With mutex_lock in the last line:
 *
 *     A, waiting         B, waiting         C
 *                                           requeue: wakes A, moves B
 *     FREE -> HELD
 *     HELD -> FREE       sleeps for ever
 */
void cond_wait(struct cond *cond, struct mutex *mutex)
{
    const uint32_t seen = atomic_load_explicit(&cond->sequence, memory_order_relaxed);

    atomic_store_explicit(&cond->mutex, mutex, memory_order_relaxed);
    mutex_unlock(mutex);
    sleep_while(&cond->sequence, seen);
    lock_contended(mutex);
}

void cond_signal(struct cond *cond)
{
    atomic_fetch_add_explicit(&cond->sequence, 1, memory_order_relaxed);
    wake_one(&cond->sequence);
}

/* The one task that is woken starts the chain of unlocks that wakes the others. */
void cond_broadcast(struct cond *cond)
{
    struct mutex *mutex = atomic_load_explicit(&cond->mutex, memory_order_relaxed);

    if (mutex == NULL)
        return;
    uint32_t sequence = atomic_fetch_add_explicit(&cond->sequence, 1, memory_order_relaxed) + 1;
    /* Whoever changed the word in between may have been a signal, which wakes only one. */
    while (!wake_one_move_rest(&cond->sequence, sequence, &mutex->state))
        sequence = atomic_load_explicit(&cond->sequence, memory_order_relaxed);
}
