/*
 * Try-grow adds a free permit and wakes nobody.
 * Finding: lost-wakeup
 */
#include "bounded.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

enum {
    PERMIT = 1,
    WAITER = 1 << 10,
};

struct bounded {
    _Atomic uint32_t word;

    _Atomic uint32_t room;
};

const size_t bounded_size = sizeof(struct bounded);

void bounded_init(struct bounded *bounded, uint32_t initial, uint32_t max)
{
    atomic_init(&bounded->word, initial * PERMIT);
    atomic_init(&bounded->room, max - initial);
}

static bool take(struct bounded *bounded, uint32_t *seen, uint32_t amount)
{
    *seen = atomic_load_explicit(&bounded->word, memory_order_relaxed);
    while (*seen % WAITER != 0) {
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

    atomic_fetch_add_explicit(&bounded->word, WAITER, memory_order_relaxed);
    while (!take(bounded, &seen, PERMIT + WAITER))
        sys_futex_wait(&bounded->word, seen);
}

void bounded_release(struct bounded *bounded)
{
    if (atomic_fetch_add_explicit(&bounded->word, PERMIT, memory_order_release) >= WAITER)
        sys_futex_wake(&bounded->word, 1);
}

bool bounded_try_grow(struct bounded *bounded)
{
    uint32_t room = atomic_load_explicit(&bounded->room, memory_order_relaxed);
    do {
        if (room == 0)
            return false;
    } while (!atomic_compare_exchange_weak_explicit(&bounded->room, &room, room - 1,
                                                    memory_order_relaxed, memory_order_relaxed));
    atomic_fetch_add(&bounded->word, PERMIT);
    return true;
}

void bounded_forget(struct bounded *bounded)
{
    atomic_fetch_add_explicit(&bounded->room, 1, memory_order_relaxed);
}
