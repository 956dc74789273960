/*
 * Leaves one token for each waiter, and a task that begins to wait later can take one. After Go
 * issue 14064.
 *
 * Finding: deadlock
 */
#include <futexlab/futex.h>
#include <limits.h>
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
    struct mutex guard;
    uint32_t waiters;
    _Atomic uint32_t tokens;
};

const size_t cond_size = sizeof(struct cond);

void cond_init(struct cond *cond)
{
    mutex_init(&cond->guard);
    cond->waiters = 0;
    atomic_init(&cond->tokens, 0);
}

static void take_token(struct cond *cond)
{
    for (;;) {
        uint32_t tokens = atomic_load(&cond->tokens);

        if (tokens == 0)
            sleep_while(&cond->tokens, 0);
        else if (atomic_compare_exchange_strong(&cond->tokens, &tokens, tokens - 1))
            return;
    }
}

void cond_wait(struct cond *cond, struct mutex *mutex)
{
    mutex_lock(&cond->guard);
    cond->waiters++;
    mutex_unlock(&cond->guard);
    mutex_unlock(mutex);
    take_token(cond);
    mutex_lock(mutex);
}

static void notify(struct cond *cond, uint32_t count)
{
    mutex_lock(&cond->guard);
    if (count > cond->waiters)
        count = cond->waiters;
    cond->waiters -= count;
    mutex_unlock(&cond->guard);
    atomic_fetch_add(&cond->tokens, count);
    wake(&cond->tokens, count);
}

void cond_signal(struct cond *cond)
{
    notify(cond, 1);
}

void cond_broadcast(struct cond *cond)
{
    notify(cond, INT_MAX);
}
