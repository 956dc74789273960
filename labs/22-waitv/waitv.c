/* Lab 22: wait for any of several events. The contract is in waitv.h. */
#include "waitv.h"

#include <errno.h>
#include <futexlab/futex.h>
#include <futexlab/todo.h>
#include <stdatomic.h>
#include <stdbool.h>

struct event {
    _Atomic uint32_t word; /* Say what each value means. Add fields if you need them. */
};

const size_t event_size = sizeof(struct event);

void event_init(struct event *event)
{
    (void)event;
    TODO();
}

void event_set(struct event *event)
{
    (void)event;
    TODO();
}

int event_wait_any(struct event *const events[], uint32_t count, const struct timespec *deadline)
{
    (void)events;
    (void)count;
    (void)deadline;
    TODO();
    return EVENT_TIMED_OUT;
}
