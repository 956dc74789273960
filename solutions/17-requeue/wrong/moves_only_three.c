/*
 * A broadcast wakes one sleeper and moves three, as if there could be no more.
 * Finding: lost-wakeup
 */
#include "requeue.h"

#include <futexlab/futex.h>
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

static bool wake_one_move_rest(_Atomic uint32_t *from, uint32_t expected, _Atomic uint32_t *to)
{
    const long most_moved = 3;

    return syscall(SYS_futex, from, FUTEX_CMP_REQUEUE_PRIVATE, 1, most_moved, to, expected) >= 0;
}

enum {
    FREE,
    HELD,
    CONTENDED,
};

struct mutex {
    _Atomic uint32_t state;
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *mutex)
{
    atomic_init(&mutex->state, FREE);
}

static void lock_contended(struct mutex *mutex)
{
    while (atomic_exchange_explicit(&mutex->state, CONTENDED, memory_order_acquire) != FREE)
        sleep_while(&mutex->state, CONTENDED);
}

void mutex_lock(struct mutex *mutex)
{
    uint32_t expected = FREE;

    if (!atomic_compare_exchange_strong_explicit(&mutex->state, &expected, HELD,
                                                 memory_order_acquire, memory_order_relaxed))
        lock_contended(mutex);
}

void mutex_unlock(struct mutex *mutex)
{
    if (atomic_exchange_explicit(&mutex->state, FREE, memory_order_release) == CONTENDED)
        wake_one(&mutex->state);
}

struct cond {
    _Atomic uint32_t sequence;
    _Atomic(struct mutex *) mutex;
};

const size_t cond_size = sizeof(struct cond);

void cond_init(struct cond *cond)
{
    atomic_init(&cond->sequence, 0);
    atomic_init(&cond->mutex, NULL);
}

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

void cond_broadcast(struct cond *cond)
{
    struct mutex *mutex = atomic_load_explicit(&cond->mutex, memory_order_relaxed);

    if (mutex == NULL)
        return;
    uint32_t sequence = atomic_fetch_add_explicit(&cond->sequence, 1, memory_order_relaxed) + 1;
    while (!wake_one_move_rest(&cond->sequence, sequence, &mutex->state))
        sequence = atomic_load_explicit(&cond->sequence, memory_order_relaxed);
}
