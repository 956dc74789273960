/* Drepper's mutex, take 3. README.md says why it is right. */
#include "mutex3.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

enum {
    FREE = 0,
    HELD = 1,      /* unlock need not wake anybody */
    CONTENDED = 2, /* held, and unlock must wake one task: somebody may be asleep */
};

struct mutex {
    _Atomic uint32_t state;
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *mutex)
{
    atomic_init(&mutex->state, FREE);
}

/*
 * One exchange both tries for the lock and marks it. If an unlock slips in before the wait, the
 * kernel sees that the word has changed:
 *
 *     holder                    waiter
 *                               exchange 1 -> 2
 *     exchange 2 -> 0
 *     WAKE finds nobody
 *                               WAIT for 2 fails with EAGAIN
 *                               exchange 0 -> 2, and holds the lock
 *
 * Acquire pairs with the release in mutex_unlock.
 */
static void lock_contended(struct mutex *mutex)
{
    while (atomic_exchange_explicit(&mutex->state, CONTENDED, memory_order_acquire) != FREE)
        sys_futex_wait(&mutex->state, CONTENDED);
}

void mutex_lock(struct mutex *mutex)
{
    uint32_t expected = FREE;

    /* Acquire pairs with the release in mutex_unlock. A failure receives nothing. */
    if (!atomic_compare_exchange_strong_explicit(&mutex->state, &expected, HELD,
                                                 memory_order_acquire, memory_order_relaxed))
        lock_contended(mutex);
}

void mutex_unlock(struct mutex *mutex)
{
    /* Release hands our work to the next holder. After this the memory may be gone. */
    if (atomic_exchange_explicit(&mutex->state, FREE, memory_order_release) == CONTENDED)
        sys_futex_wake(&mutex->state, 1);
}
