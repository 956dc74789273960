/*
 * A flag and a separate sequence word, with a count of waiters that spares the system call. Every
 * access is sequentially consistent, and a lock keeps flag and sequence in step.
 */
#include "event.h"

#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>

struct event {
    _Atomic uint32_t guard; /* 0 free, 1 held, 2 held with sleepers */
    _Atomic uint32_t sets;  /* changed under the guard */
    uint32_t waiters;
    bool set;
    bool auto_reset;
};

const size_t event_size = sizeof(struct event);

static void lock(struct event *event)
{
    uint32_t expected = 0;
    if (atomic_compare_exchange_strong(&event->guard, &expected, 1))
        return;
    while (atomic_exchange(&event->guard, 2) != 0)
        sys_futex_wait(&event->guard, 2);
}

static void unlock(struct event *event)
{
    if (atomic_exchange(&event->guard, 0) == 2)
        sys_futex_wake(&event->guard, 1);
}

void event_init(struct event *event, bool auto_reset)
{
    *event = (struct event){.auto_reset = auto_reset};
}

void event_set(struct event *event)
{
    lock(event);
    event->set = true;
    event->sets++;
    const bool waited_for = event->waiters > 0;
    unlock(event);
    if (waited_for)
        sys_futex_wake(&event->sets, INT_MAX);
}

void event_reset(struct event *event)
{
    lock(event);
    event->set = false;
    unlock(event);
}

void event_wait(struct event *event)
{
    lock(event);
    const uint32_t first = event->sets;
    event->waiters++;
    while (!event->set && (event->auto_reset || event->sets == first)) {
        const uint32_t seen = event->sets;
        unlock(event);
        sys_futex_wait(&event->sets, seen);
        lock(event);
    }
    event->waiters--;
    if (event->auto_reset)
        event->set = false;
    unlock(event);
}
