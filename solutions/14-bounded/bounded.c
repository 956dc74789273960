/* A bounded semaphore: an ordinary one, and a count of the permits that do not exist. */
#include "bounded.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

enum {
    PERMIT = 1,
    WAITER = 1 << 10, /* above the largest `max` */
};

struct bounded {
    /*
     * Below WAITER    free permits
     * From WAITER up  tasks that may be asleep in bounded_acquire
     */
    _Atomic uint32_t word;

    /*
     * max - free - borrowed. Borrowing and releasing leave it alone, so it is exact even while a
     * permit is changing hands. It guards no data, so every access is relaxed.
     */
    _Atomic uint32_t room;
};

const size_t bounded_size = sizeof(struct bounded);

void bounded_init(struct bounded *bounded, uint32_t initial, uint32_t max)
{
    atomic_init(&bounded->word, initial * PERMIT);
    atomic_init(&bounded->room, max - initial);
}

/* Subtracts `amount`, which includes one permit. Fails only on seeing that none is free. */
static bool take(struct bounded *bounded, uint32_t *seen, uint32_t amount)
{
    *seen = atomic_load_explicit(&bounded->word, memory_order_relaxed);
    while (*seen % WAITER != 0) {
        /* Acquire: pairs with the release in bounded_release. */
        if (atomic_compare_exchange_weak_explicit(&bounded->word, seen, *seen - amount,
                                                  memory_order_acquire, memory_order_relaxed))
            return true;
    }
    return false;
}

void bounded_acquire(struct bounded *bounded)
{
    uint32_t seen;
    if (take(bounded, &seen, PERMIT))
        return;

    /* Relaxed: on one word, either a release sees this waiter or the waiter sees its permit. */
    atomic_fetch_add_explicit(&bounded->word, WAITER, memory_order_relaxed);
    while (!take(bounded, &seen, PERMIT + WAITER))
        sys_futex_wait(&bounded->word, seen);
}

void bounded_release(struct bounded *bounded)
{
    if (atomic_fetch_add_explicit(&bounded->word, PERMIT, memory_order_release) >= WAITER)
        sys_futex_wake(&bounded->word, 1);
}

/* The CAS creates a permit that we have in effect borrowed. Releasing it does the rest. */
bool bounded_try_grow(struct bounded *bounded)
{
    uint32_t room = atomic_load_explicit(&bounded->room, memory_order_relaxed);
    do {
        if (room == 0)
            return false;
    } while (!atomic_compare_exchange_weak_explicit(&bounded->room, &room, room - 1,
                                                    memory_order_relaxed, memory_order_relaxed));
    bounded_release(bounded);
    return true;
}

void bounded_forget(struct bounded *bounded)
{
    atomic_fetch_add_explicit(&bounded->room, 1, memory_order_relaxed);
}
