/*
 * An event is a flag that tasks can wait for. It is either set or unset.
 *
 * - Each call takes effect at one instant between its start and its return. Only event_wait waits
 *   for another call.
 * - A set happens-before every wait that it lets through. A set that finds the event already set
 *   does nothing, and need not order anything.
 * - A waiter sleeps: no endless spinning, no polling. Its futex wait may return for no reason,
 *   but event_wait may not.
 * - An event may be shared by processes, at a different address in each.
 * - You may assume that fewer than 256 sets go by while a woken task waits for the processor.
 */
#ifndef EVENT_H
#define EVENT_H

#include <stdbool.h>
#include <stddef.h>

struct event;
extern const size_t event_size;

/* The storage is not zeroed. The event starts unset. */
void event_init(struct event *event, bool auto_reset);

/*
 * Manual-reset: the event stays set, and lets everyone through, until event_reset. Whoever had
 * gone to sleep in event_wait before this set gets through even if a reset follows at once.
 *
 * Auto-reset: each set that finds the event unset lets exactly one wait through, now or later,
 * and that unsets the event. Which wait is up to you. If tasks are waiting, the set may also count
 * as taken at once, so that the event stays unset.
 */
void event_set(struct event *event);

/* Unsets an event of either kind. Does nothing if it is unset. */
void event_reset(struct event *event);

/* Returns when a set lets it through, and for no other reason. */
void event_wait(struct event *event);

#endif
