/*
 * Each waiter queues a node on its own stack and sleeps on that, so it never returns for no reason.
 * A wake may reach a node that is gone, which is harmless.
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

struct waiter {
    struct waiter *next;
    _Atomic uint32_t signalled;
};

struct cond {
    struct mutex guard;
    struct waiter *first;
    struct waiter **end;
};

const size_t cond_size = sizeof(struct cond);

void cond_init(struct cond *cond)
{
    mutex_init(&cond->guard);
    cond->first = NULL;
    cond->end = &cond->first;
}

void cond_wait(struct cond *cond, struct mutex *mutex)
{
    struct waiter self = {.next = NULL};

    mutex_lock(&cond->guard);
    *cond->end = &self;
    cond->end = &self.next;
    mutex_unlock(&cond->guard);
    mutex_unlock(mutex);
    while (!atomic_load_explicit(&self.signalled, memory_order_acquire))
        sleep_while(&self.signalled, 0);
    mutex_lock(mutex);
}

static void notify(struct cond *cond, uint32_t count)
{
    mutex_lock(&cond->guard);
    for (; count > 0 && cond->first != NULL; count--) {
        struct waiter *waiter = cond->first;

        cond->first = waiter->next;
        if (cond->first == NULL)
            cond->end = &cond->first;
        atomic_store_explicit(&waiter->signalled, 1, memory_order_release);
        wake(&waiter->signalled, 1);
    }
    mutex_unlock(&cond->guard);
}

void cond_signal(struct cond *cond)
{
    notify(cond, 1);
}

void cond_broadcast(struct cond *cond)
{
    notify(cond, INT_MAX);
}
