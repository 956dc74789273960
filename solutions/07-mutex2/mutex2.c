/* Drepper's mutex, take 2. README.md says why it is right. */
#include "mutex2.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

/* Unlock's decrement depends on these numbers. */
enum {
    FREE = 0,
    HELD = 1,      /* unlock need not wake anybody, or is half done and will */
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

/* Returns what the word held. Acquire pairs with whichever write in mutex_unlock left FREE. */
static uint32_t compare_and_swap(struct mutex *mutex, uint32_t expected, uint32_t desired)
{
    atomic_compare_exchange_strong_explicit(&mutex->state, &expected, desired, memory_order_acquire,
                                            memory_order_relaxed);
    return expected;
}

void mutex_lock(struct mutex *mutex)
{
    uint32_t seen = compare_and_swap(mutex, FREE, HELD);

    while (seen != FREE) {
        if (seen == CONTENDED || compare_and_swap(mutex, HELD, CONTENDED) != FREE)
            sys_futex_wait(&mutex->state, CONTENDED);

        /* As CONTENDED: the unlock that woke us erased the mark, and others may still sleep. */
        seen = compare_and_swap(mutex, FREE, CONTENDED);
    }
}

/*
 * A waiter may mark the word between the two writes. It is not lost, as the wake is yet to come:
 *
 *     holder                    waiter
 *     decrement 2 -> 1
 *                               CAS 1 -> 2, sleeps
 *     store 0
 *     WAKE
 *
 * Both writes release, since either may be the one that frees the lock.
 */
void mutex_unlock(struct mutex *mutex)
{
    if (atomic_fetch_sub_explicit(&mutex->state, 1, memory_order_release) == HELD)
        return;
    atomic_store_explicit(&mutex->state, FREE, memory_order_release);
    sys_futex_wake(&mutex->state, 1);
}
