/*
 * The word is only a flag. After a set and a reset it looks as it did before, so the woken waiter
 * goes back to sleep.
 * Finding: lost-wakeup
 */
#include "event.h"

#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>

struct event {
    _Atomic uint32_t set;
    bool auto_reset;
};

const size_t event_size = sizeof(struct event);

void event_init(struct event *event, bool auto_reset)
{
    atomic_init(&event->set, 0);
    event->auto_reset = auto_reset;
}

void event_set(struct event *event)
{
    atomic_store(&event->set, 1);
    sys_futex_wake(&event->set, INT_MAX);
}

void event_reset(struct event *event)
{
    atomic_store(&event->set, 0);
}

void event_wait(struct event *event)
{
    while (!(event->auto_reset ? atomic_exchange(&event->set, 0) : atomic_load(&event->set)))
        sys_futex_wait(&event->set, 0);
}
