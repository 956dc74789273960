/* A priority-inheritance lock: one compare-and-swap each way, and the kernel for all else. */
#include "pi.h"

#include <futexlab/futex.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

enum {
    FREE = 0
};

struct mutex {
    /*
     * FREE, or the holder's thread id in FUTEX_TID_MASK. The kernel adds FUTEX_WAITERS when it
     * queues a task, and leaves it in when it hands the lock over.
     */
    _Atomic uint32_t word;
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *mutex)
{
    atomic_init(&mutex->word, FREE);
}

/* Asked for once, since gettid is a system call too. */
static uint32_t own_id(void)
{
    static _Thread_local uint32_t id;

    if (id == 0)
        id = (uint32_t)syscall(SYS_gettid);
    return id;
}

/* Strong, so that a failure always means contention. */
static bool replace(struct mutex *mutex, uint32_t from, uint32_t to, memory_order order)
{
    return atomic_compare_exchange_strong_explicit(&mutex->word, &from, to, order,
                                                   memory_order_relaxed);
}

void mutex_lock(struct mutex *mutex)
{
    /* Acquire pairs with the release in mutex_unlock. The kernel's own steps are full barriers. */
    if (replace(mutex, FREE, own_id(), memory_order_acquire))
        return;
    /* No loop: this returns holding the lock, unless a caller has broken the contract. */
    if (sys_futex(&mutex->word, FUTEX_LOCK_PI, 0, NULL, NULL, 0) != 0)
        abort();
}

/*
 * Looking for FUTEX_WAITERS and freeing the lock must be one step:
 *
 *     holder                    waiter
 *     sees no FUTEX_WAITERS
 *                               LOCK_PI sets it, and sleeps
 *     word = FREE               sleeps for ever
 */
void mutex_unlock(struct mutex *mutex)
{
    if (!replace(mutex, own_id(), FREE, memory_order_release))
        sys_futex(&mutex->word, FUTEX_UNLOCK_PI, 0, NULL, NULL, 0);
}
