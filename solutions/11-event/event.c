/* Auto-reset and manual-reset events, on a word that counts its own changes. */
#include "event.h"

#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>

struct event {
    /*
     * How often the event has changed between unset and set, so it is odd while set. Every write
     * is a read-modify-write, which keeps the release of a set in force for whoever reads any
     * later value.
     */
    _Atomic uint32_t changes;
    bool auto_reset; /* constant after event_init */
};

const size_t event_size = sizeof(struct event);

static bool is_set(uint32_t changes)
{
    return changes % 2 == 1;
}

void event_init(struct event *event, bool auto_reset)
{
    atomic_init(&event->changes, 0);
    event->auto_reset = auto_reset;
}

void event_set(struct event *event)
{
    /* Release: pairs with the acquire in take_set or await_change. */
    if (!is_set(atomic_fetch_or_explicit(&event->changes, 1, memory_order_release)))
        sys_futex_wake(&event->changes, event->auto_reset ? 1 : INT_MAX);
}

void event_reset(struct event *event)
{
    /* Relaxed: a reset lets nobody through. If the CAS fails, another task has done the job. */
    uint32_t seen = atomic_load_explicit(&event->changes, memory_order_relaxed);
    if (is_set(seen))
        atomic_compare_exchange_strong_explicit(&event->changes, &seen, seen + 1,
                                                memory_order_relaxed, memory_order_relaxed);
}

/* Auto-reset: of all who see the event set, only the one whose CAS unsets it may pass. */
static void take_set(struct event *event)
{
    for (;;) {
        uint32_t seen = atomic_load_explicit(&event->changes, memory_order_relaxed);
        if (!is_set(seen))
            sys_futex_wait(&event->changes, seen);
        else if (atomic_compare_exchange_weak_explicit(&event->changes, &seen, seen + 1,
                                                       memory_order_acquire, memory_order_relaxed))
            return;
    }
}

/*
 * Manual-reset: the only way on from an even count is a set, so any change proves that one came,
 * even if it is over by the time we look.
 *
 *     waiter                 setter
 *     reads 0, sleeps
 *                            set: 0 -> 1, wakes all
 *                            reset: 1 -> 2
 *     reads 2, returns
 */
static void await_change(struct event *event)
{
    const uint32_t first = atomic_load_explicit(&event->changes, memory_order_acquire);
    if (is_set(first))
        return;
    while (atomic_load_explicit(&event->changes, memory_order_acquire) == first)
        sys_futex_wait(&event->changes, first);
}

void event_wait(struct event *event)
{
    if (event->auto_reset)
        take_set(event);
    else
        await_change(event);
}
