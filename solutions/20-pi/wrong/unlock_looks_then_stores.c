/*
 * Checks for waiters and frees the lock as two steps.
 *
 * Finding: lost-wakeup
 */
#include <futexlab/futex.h>
#include <stdatomic.h>
#include <stdbool.h>

enum {
    FREE = 0
};

struct mutex {
    _Atomic uint32_t word;
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *mutex)
{
    atomic_init(&mutex->word, FREE);
}

static uint32_t own_id(void)
{
    static _Thread_local uint32_t id;

    if (id == 0)
        id = (uint32_t)syscall(SYS_gettid);
    return id;
}

static bool replace(struct mutex *mutex, uint32_t from, uint32_t to, memory_order order)
{
    return atomic_compare_exchange_strong_explicit(&mutex->word, &from, to, order,
                                                   memory_order_relaxed);
}

void mutex_lock(struct mutex *mutex)
{
    if (replace(mutex, FREE, own_id(), memory_order_acquire))
        return;
    sys_futex(&mutex->word, FUTEX_LOCK_PI, 0, NULL, NULL, 0);
}

void mutex_unlock(struct mutex *mutex)
{
    if (atomic_load(&mutex->word) & FUTEX_WAITERS)
        sys_futex(&mutex->word, FUTEX_UNLOCK_PI, 0, NULL, NULL, 0);
    else
        atomic_store(&mutex->word, FREE);
}
