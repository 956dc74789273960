/*
 * Waiters are counted in a byte and never counted out, so the 256th looks like none.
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
    _Atomic uint8_t waiters;
};

const size_t event_size = sizeof(struct event);

void event_init(struct event *event)
{
    atomic_init(&event->state, UNSET);
    atomic_init(&event->waiters, 0);
}

void event_set(struct event *event)
{
    if (atomic_exchange_explicit(&event->state, SET, memory_order_seq_cst) == UNSET &&
        atomic_load(&event->waiters) != 0)
        sys_futex_wake(&event->state, 1);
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

static void pass_on_wakes(struct event *const events[], uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (atomic_load_explicit(&events[i]->state, memory_order_relaxed) == SET)
            sys_futex_wake(&events[i]->state, 1);
}

int event_wait_any(struct event *const events[], uint32_t count, const struct timespec *deadline)
{
    int taken = take_any(events, count);
    if (taken >= 0)
        return taken;

    for (uint32_t i = 0; i < count; i++)
        atomic_fetch_add(&events[i]->waiters, 1);
    do {
        if (!sleep_while_all_unset(events, count, deadline))
            return EVENT_TIMED_OUT;
        taken = take_any(events, count);
    } while (taken < 0);
    pass_on_wakes(events, count);
    return taken;
}
