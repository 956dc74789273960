/*
 * Lab 04: waiting with a time-out.
 *
 * Other code changes the word with a release store, and then wakes all sleepers with a plain
 * FUTEX_WAKE. It may be in another process, and it may also wake them without a change.
 */
#ifndef LAB_TIMEDWAIT_H
#define LAB_TIMEDWAIT_H

#include <stdint.h>
#include <time.h>

/*
 * Waits while *word equals `value`, for at most `timeout` from now. The time-out is valid, not
 * NULL, and from zero to one year.
 *
 * - Returns 0 on seeing that the word differs; the store that it saw happens-before the return. If
 *   the word differs at the call, it returns 0 even with a time-out of zero.
 * - Otherwise returns ETIMEDOUT once the time-out has passed on CLOCK_MONOTONIC, and never earlier.
 * - Signals and wakes neither restart nor shorten the time-out, and setting the wall clock does not
 *   move it.
 * - It sleeps until it is woken or its time is up. It may spin first, but not for ever, and it may
 *   not poll with sleeps or shorter time-outs.
 */
int wait_while(_Atomic uint32_t *word, uint32_t value, const struct timespec *timeout);

#endif
