/* Waiting for any of several auto-reset events, with futex_waitv. */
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
    _Atomic uint32_t state; /* UNSET or SET */
};

const size_t event_size = sizeof(struct event);

void event_init(struct event *event)
{
    atomic_init(&event->state, UNSET);
}

void event_set(struct event *event)
{
    /* Release: pairs with the acquire in take_any. */
    if (atomic_exchange_explicit(&event->state, SET, memory_order_release) == UNSET)
        sys_futex_wake(&event->state, 1);
}

/* The index of the event that it took, or -1 if it found none set. */
static int take_any(struct event *const events[], uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (atomic_exchange_explicit(&events[i]->state, UNSET, memory_order_acquire) == SET)
            return (int)i;
    return -1;
}

/* False once the deadline has passed. The kernel never says so to a task that it has woken. */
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

/*
 * A sleeper may have received the one wake of an event that it did not take. The kernel reports
 * only one index, though several wakes can land before the task runs, so look at every event.
 *
 *     A: waits for X or Y     B: waits for Y     C
 *     sleeps                  sleeps
 *                                                sets Y, wakes A
 *                                                sets X
 *     takes X
 *     sees Y set, wakes B
 *
 * Relaxed: a wake that reached us is ordered after its set.
 */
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

    do {
        if (!sleep_while_all_unset(events, count, deadline))
            return EVENT_TIMED_OUT;
        taken = take_any(events, count);
    } while (taken < 0);
    pass_on_wakes(events, count);
    return taken;
}
