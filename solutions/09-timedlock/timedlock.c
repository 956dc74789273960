/* Take 3 with a deadline. README.md says why it is right. */
#include "timedlock.h"

#include <errno.h>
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
 * Only the kernel's ETIMEDOUT makes us give up, as a wait that fails has used up no wake. If we
 * read the clock after a wakeup instead:
 *
 *     A                    B                    C
 *     holds the lock       sleeps               sleeps
 *     2 -> 0, wakes B
 *                          is late, leaves      sleeps for ever
 *
 * Acquire pairs with the release in mutex_unlock.
 */
static int lock_contended(struct mutex *mutex, const struct timespec *deadline)
{
    while (atomic_exchange_explicit(&mutex->state, CONTENDED, memory_order_acquire) != FREE) {
        const long result = sys_futex(&mutex->state, FUTEX_WAIT_BITSET, CONTENDED, deadline, NULL,
                                      FUTEX_BITSET_MATCH_ANY);

        /* The mark stays, since we cannot know that we were the only waiter. */
        if (result == -1 && errno == ETIMEDOUT)
            return ETIMEDOUT;
    }
    return 0;
}

int mutex_timedlock(struct mutex *mutex, const struct timespec *deadline)
{
    uint32_t expected = FREE;

    /* Acquire pairs with the release in mutex_unlock. A failure receives nothing. */
    if (atomic_compare_exchange_strong_explicit(&mutex->state, &expected, HELD,
                                                memory_order_acquire, memory_order_relaxed))
        return 0;
    return lock_contended(mutex, deadline);
}

void mutex_lock(struct mutex *mutex)
{
    /* To the kernel, NULL means no deadline. */
    mutex_timedlock(mutex, NULL);
}

void mutex_unlock(struct mutex *mutex)
{
    /* Release hands our work to the next holder. After this the memory may be gone. */
    if (atomic_exchange_explicit(&mutex->state, FREE, memory_order_release) == CONTENDED)
        sys_futex_wake(&mutex->state, 1);
}
