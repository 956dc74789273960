/*
 * A manual-reset set wakes four sleepers, as if there could be no more.
 * Finding: lost-wakeup
 */
#include "event.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

struct event {
    _Atomic uint32_t changes;
    bool auto_reset;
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
    if (!is_set(atomic_fetch_or_explicit(&event->changes, 1, memory_order_release)))
        sys_futex_wake(&event->changes, event->auto_reset ? 1 : 4);
}

void event_reset(struct event *event)
{
    uint32_t seen = atomic_load_explicit(&event->changes, memory_order_relaxed);
    if (is_set(seen))
        atomic_compare_exchange_strong_explicit(&event->changes, &seen, seen + 1,
                                                memory_order_relaxed, memory_order_relaxed);
}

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
