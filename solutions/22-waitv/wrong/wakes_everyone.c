/*
 * Safe, but every set wakes all the sleepers.
 * Finding: over-budget
 */
#include "waitv.h"

#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>
#include <stdbool.h>

enum {
    UNSET,
    SET
};

struct event {
    _Atomic uint32_t state;
};

const size_t event_size = sizeof(struct event);

void event_init(struct event *event)
{
    atomic_init(&event->state, UNSET);
}

void event_set(struct event *event)
{
    if (atomic_exchange_explicit(&event->state, SET, memory_order_release) == UNSET)
        sys_futex_wake(&event->state, INT32_MAX);
}

static int take_any(struct event *const events[], uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (atomic_exchange_explicit(&events[i]->state, UNSET, memory_order_acquire) == SET)
            return (int)i;
    return -1;
}

static bool sleep_while_all_unset(struct event *const events[], uint32_t count,
                                  const struct timespec *deadline)
{
    struct futex_waitv words[EVENT_WAIT_MAX];
    for (uint32_t i = 0; i < count; i++)
        words[i] = (struct futex_waitv){
            .val = UNSET,
            .uaddr = (uintptr_t)&events[i]->state,
            .flags = FUTEX_32,
        };
    return syscall(SYS_futex_waitv, words, count, 0, deadline, CLOCK_MONOTONIC) >= 0 ||
           errno != ETIMEDOUT;
}

int event_wait_any(struct event *const events[], uint32_t count, const struct timespec *deadline)
{
    int taken = take_any(events, count);
    if (taken >= 0)
        return taken;

    do {
        if (!sleep_while_all_unset(events, count, deadline))
            return EVENT_TIMED_OUT;
        taken = take_any(events, count);
    } while (taken < 0);
    return taken;
}
