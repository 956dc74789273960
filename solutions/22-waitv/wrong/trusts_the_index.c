/*
 * A woken task takes the event whose index the kernel returned, and assumes that it received no
 * other wake. Two wakes can land before it runs.
 * Finding: lost-wakeup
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
        sys_futex_wake(&event->state, 1);
}

static int take_any(struct event *const events[], uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (atomic_exchange_explicit(&events[i]->state, UNSET, memory_order_acquire) == SET)
            return (int)i;
    return -1;
}

static long sleep_while_all_unset(struct event *const events[], uint32_t count,
                                  const struct timespec *deadline)
{
    struct futex_waitv words[EVENT_WAIT_MAX];
    for (uint32_t i = 0; i < count; i++)
        words[i] = (struct futex_waitv){
            .val = UNSET,
            .uaddr = (uintptr_t)&events[i]->state,
            .flags = FUTEX_32,
        };
    return syscall(SYS_futex_waitv, words, count, 0, deadline, CLOCK_MONOTONIC);
}

int event_wait_any(struct event *const events[], uint32_t count, const struct timespec *deadline)
{
    int taken;
    while ((taken = take_any(events, count)) < 0) {
        const long woken = sleep_while_all_unset(events, count, deadline);
        if (woken < 0 && errno == ETIMEDOUT)
            return EVENT_TIMED_OUT;
        if (woken >= 0 && atomic_exchange(&events[woken]->state, UNSET) == SET)
            return (int)woken;
    }
    return taken;
}
