/*
 * The broadcast of lab 16: safe, and a stampede.
 *
 * Finding: over-budget
 */
#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>

static void sleep_while(_Atomic uint32_t *word, uint32_t value)
{
    sys_futex(word, FUTEX_WAIT_PRIVATE, value, NULL, NULL, 0);
}

static void wake_one(_Atomic uint32_t *word)
{
    sys_futex(word, FUTEX_WAKE_PRIVATE, 1, NULL, NULL, 0);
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
    atomic_fetch_add(&cond->sequence, 1);
    sys_futex(&cond->sequence, FUTEX_WAKE_PRIVATE, INT_MAX, NULL, NULL, 0);
}
