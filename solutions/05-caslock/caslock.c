/* A binary semaphore from compare-and-swap. README.md says why it is right. */
#include "caslock.h"

#include <futexlab/futex.h>
#include <stdatomic.h>
#include <stdbool.h>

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

/* Acquire pairs with the release of whichever write in mutex_unlock left FREE. */
static bool take_as(struct mutex *mutex, uint32_t state)
{
    uint32_t expected = FREE;

    return atomic_compare_exchange_strong_explicit(&mutex->state, &expected, state,
                                                   memory_order_acquire, memory_order_relaxed);
}

/* Relaxed: the mark hands over no data, and the kernel reads the word again before we sleep. */
static void mark_contended(struct mutex *mutex)
{
    uint32_t expected = HELD;

    atomic_compare_exchange_strong_explicit(&mutex->state, &expected, CONTENDED,
                                            memory_order_relaxed, memory_order_relaxed);
}

void mutex_lock(struct mutex *mutex)
{
    if (take_as(mutex, HELD))
        return;

    /*
     * The unlock that wakes us erases the mark, though others may still sleep. So we put it back
     * as we take the lock. Were we to take it as HELD:
     *
     *     A                    B                    C
     *     holds the lock       sleeps               sleeps
     *     2 -> 0, wakes B
     *                          0 -> 1
     *                          1 -> 0, no wake      sleeps for ever
     */
    do {
        mark_contended(mutex);
        sys_futex_wait(&mutex->state, CONTENDED);
    } while (!take_as(mutex, CONTENDED));
}

/* Both writes release: either may be the one that take_as() reads. */
void mutex_unlock(struct mutex *mutex)
{
    uint32_t expected = HELD;

    if (atomic_compare_exchange_strong_explicit(&mutex->state, &expected, FREE,
                                                memory_order_release, memory_order_relaxed))
        return;

    /* Nobody but us changes CONTENDED, so a store loses nothing. */
    atomic_store_explicit(&mutex->state, FREE, memory_order_release);
    sys_futex_wake(&mutex->state, 1);
}
