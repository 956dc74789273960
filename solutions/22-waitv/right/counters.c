/*
 * Each event counts its changes, odd while set, and counts its waiters so that a set can skip the
 * system call. The scan runs backwards with CAS, and a list of one uses the old futex call.
 */
#include "waitv.h"

#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>
#include <stdbool.h>

struct event {
    _Atomic uint32_t waiters;
    _Atomic uint32_t changes;
};

const size_t event_size = sizeof(struct event);

void event_init(struct event *event)
{
    *event = (struct event){0};
}

static void wake_if_awaited(struct event *event)
{
    if (atomic_load(&event->waiters) > 0)
        sys_futex_wake(&event->changes, 1);
}

void event_set(struct event *event)
{
    atomic_fetch_or(&event->changes, 1);
    wake_if_awaited(event);
}

/* Fills in what to sleep on, if there is nothing to take. */
static int scan(struct event *const events[], uint32_t count, struct futex_waitv *words)
{
    for (uint32_t i = count; i-- > 0;) {
        uint32_t seen = atomic_load(&events[i]->changes);
        while (seen % 2 == 1)
            if (atomic_compare_exchange_weak(&events[i]->changes, &seen, seen + 1))
                return (int)i;
        words[i] = (struct futex_waitv){seen, (uintptr_t)&events[i]->changes, FUTEX_32, 0};
    }
    return -1;
}

int event_wait_any(struct event *const events[], uint32_t count, const struct timespec *deadline)
{
    struct futex_waitv words[EVENT_WAIT_MAX];
    int taken = scan(events, count, words);
    if (taken >= 0)
        return taken;

    for (uint32_t i = 0; i < count; i++)
        atomic_fetch_add(&events[i]->waiters, 1);
    for (bool late = false; taken < 0 && !late; taken = scan(events, count, words)) {
        const long result =
            count == 1 ? sys_futex(&events[0]->changes, FUTEX_WAIT_BITSET, (uint32_t)words[0].val,
                                   deadline, NULL, FUTEX_BITSET_MATCH_ANY)
                       : syscall(SYS_futex_waitv, words, count, 0, deadline, CLOCK_MONOTONIC);
        late = result < 0 && errno == ETIMEDOUT;
    }
    for (uint32_t i = 0; i < count; i++) {
        atomic_fetch_sub(&events[i]->waiters, 1);
        if (atomic_load(&events[i]->changes) % 2 == 1)
            wake_if_awaited(events[i]);
    }
    return taken < 0 ? EVENT_TIMED_OUT : taken;
}
