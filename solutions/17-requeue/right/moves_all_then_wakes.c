/*
 * Moves every sleeper, wakes one of them afterwards only if the kernel says that it moved any, and
 * uses shared calls. The sequence is half of a 64-bit word, beside a count of waiters.
 */
#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdbool.h>

static void sleep_while(_Atomic uint32_t *word, uint32_t value)
{
    sys_futex(word, FUTEX_WAIT, value, NULL, NULL, 0);
}

static void wake_one(_Atomic uint32_t *word)
{
    sys_futex(word, FUTEX_WAKE, 1, NULL, NULL, 0);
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

#define ONE_WAITER UINT64_C(1)
#define ONE_NOTICE (UINT64_C(1) << 32)

struct cond {
    _Atomic uint64_t state; /* the sequence above, the number of waiters below */
    _Atomic(struct mutex *) mutex;
};

const size_t cond_size = sizeof(struct cond);

static _Atomic uint32_t *sequence_of(struct cond *cond)
{
    return (_Atomic uint32_t *)&cond->state + (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
}

void cond_init(struct cond *cond)
{
    atomic_init(&cond->state, 0);
    atomic_init(&cond->mutex, NULL);
}

void cond_wait(struct cond *cond, struct mutex *mutex)
{
    atomic_store(&cond->mutex, mutex);
    const uint64_t state = atomic_fetch_add(&cond->state, ONE_WAITER);

    mutex_unlock(mutex);
    sleep_while(sequence_of(cond), state / ONE_NOTICE);
    atomic_fetch_sub(&cond->state, ONE_WAITER);
    lock_contended(mutex);
}

static bool announce(struct cond *cond)
{
    return atomic_fetch_add(&cond->state, ONE_NOTICE) % ONE_NOTICE != 0;
}

void cond_signal(struct cond *cond)
{
    if (announce(cond))
        wake_one(sequence_of(cond));
}

void cond_broadcast(struct cond *cond)
{
    if (!announce(cond))
        return;
    struct mutex *mutex = atomic_load(&cond->mutex);
    long moved;

    do
        moved = syscall(SYS_futex, sequence_of(cond), FUTEX_CMP_REQUEUE, 0, (long)INT_MAX,
                        &mutex->state, atomic_load(&cond->state) / ONE_NOTICE);
    while (moved < 0);
    if (moved > 0)
        wake_one(&mutex->state);
}
