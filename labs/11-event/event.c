/* Lab 11: auto-reset and manual-reset events. The contract is in event.h. */
#include "event.h"

#include <futexlab/futex.h>
#include <futexlab/todo.h>
#include <limits.h>
#include <stdatomic.h>

struct event {
    _Atomic uint32_t word; /* Say what each bit means. Add fields if you need them. */
};

const size_t event_size = sizeof(struct event);

void event_init(struct event *event, bool auto_reset)
{
    (void)event;
    (void)auto_reset;
    TODO();
}

void event_set(struct event *event)
{
    (void)event;
    TODO();
}

void event_reset(struct event *event)
{
    (void)event;
    TODO();
}

void event_wait(struct event *event)
{
    (void)event;
    TODO();
}
