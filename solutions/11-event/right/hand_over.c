/*
 * One 64-bit word, with the futex on one half. An auto-reset set that finds waiters leaves the
 * event unset and hands them a ticket, which a later waiter may take first.
 */
#include "event.h"

#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>

struct event {
    _Atomic uint64_t word;
    bool auto_reset;
};

const size_t event_size = sizeof(struct event);

struct state {
    uint32_t signal;   /* the futex: tickets if auto-reset, else the number of sets */
    uint16_t unserved; /* auto-reset waiters for whom there is no ticket yet */
    uint16_t set;
};

union view {
    uint64_t word;
    struct state state;
};

static union view load(struct event *event)
{
    return (union view){.word = atomic_load(&event->word)};
}

static bool replace(struct event *event, union view old, struct state next)
{
    return atomic_compare_exchange_weak(&event->word, &old.word, (union view){.state = next}.word);
}

static _Atomic uint32_t *futex_of(struct event *event)
{
    return (_Atomic uint32_t *)&event->word;
}

void event_init(struct event *event, bool auto_reset)
{
    atomic_init(&event->word, 0);
    event->auto_reset = auto_reset;
}

void event_set(struct event *event)
{
    for (;;) {
        const union view old = load(event);
        struct state next = old.state;
        if (next.set)
            return;
        if (next.unserved > 0)
            next.unserved--;
        else
            next.set = true;
        if (!next.set || !event->auto_reset)
            next.signal++;
        if (replace(event, old, next))
            break;
    }
    sys_futex_wake(futex_of(event), event->auto_reset ? 1 : INT_MAX);
}

void event_reset(struct event *event)
{
    for (;;) {
        const union view old = load(event);
        struct state next = old.state;
        next.set = false;
        if (replace(event, old, next))
            return;
    }
}

static bool take_set_or_enrol(struct event *event)
{
    for (;;) {
        const union view old = load(event);
        struct state next = old.state;
        next.unserved += !next.set;
        next.set = false;
        if (replace(event, old, next))
            return old.state.set;
    }
}

static void take_ticket(struct event *event)
{
    for (;;) {
        const union view old = load(event);
        struct state next = old.state;
        if (next.signal-- == 0)
            sys_futex_wait(futex_of(event), 0);
        else if (replace(event, old, next))
            return;
    }
}

void event_wait(struct event *event)
{
    if (event->auto_reset) {
        if (!take_set_or_enrol(event))
            take_ticket(event);
        return;
    }
    const struct state first = load(event).state;
    while (!first.set && load(event).state.signal == first.signal)
        sys_futex_wait(futex_of(event), first.signal);
}
