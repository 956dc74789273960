/*
 * A broadcast wakes four sleepers, as if there could be no more.
 * Finding: lost-wakeup
 */
#include "condvar.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

static void sleep_while(_Atomic uint32_t *word, uint32_t value)
{
    sys_futex(word, FUTEX_WAIT_PRIVATE, value, NULL, NULL, 0);
}

static void wake(_Atomic uint32_t *word, uint32_t count)
{
    sys_futex(word, FUTEX_WAKE_PRIVATE, count, NULL, NULL, 0);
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

void mutex_lock(struct mutex *mutex)
{
    uint32_t expected = FREE;

    if (atomic_compare_exchange_strong_explicit(&mutex->state, &expected, HELD,
                                                memory_order_acquire, memory_order_relaxed))
        return;
    while (atomic_exchange_explicit(&mutex->state, CONTENDED, memory_order_acquire) != FREE)
        sleep_while(&mutex->state, CONTENDED);
}

void mutex_unlock(struct mutex *mutex)
{
    if (atomic_exchange_explicit(&mutex->state, FREE, memory_order_release) == CONTENDED)
        wake(&mutex->state, 1);
}

struct cond {
    _Atomic uint32_t sequence;
};

const size_t cond_size = sizeof(struct cond);

void cond_init(struct cond *cond)
{
    atomic_init(&cond->sequence, 0);
}

void cond_wait(struct cond *cond, struct mutex *mutex)
{
    const uint32_t seen = atomic_load_explicit(&cond->sequence, memory_order_relaxed);

    mutex_unlock(mutex);
    sleep_while(&cond->sequence, seen);
    mutex_lock(mutex);
}

static void notify(struct cond *cond, uint32_t count)
{
    atomic_fetch_add_explicit(&cond->sequence, 1, memory_order_relaxed);
    wake(&cond->sequence, count);
}

void cond_signal(struct cond *cond)
{
    notify(cond, 1);
}

void cond_broadcast(struct cond *cond)
{
    notify(cond, 4);
}
