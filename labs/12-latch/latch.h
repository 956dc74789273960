/*
 * A latch is a countdown. It opens when the count reaches zero, and never closes again.
 *
 * - Every count-down, not just the last, happens-before the return of every wait.
 * - A waiter sleeps: no endless spinning, no polling. Its futex wait may return for no reason,
 *   but latch_wait may not.
 * - If only one task waits, it may free the latch as soon as latch_wait returns, while calls of
 *   latch_count_down are still returning. A futex wake on freed memory is harmless. A load or a
 *   store is not.
 * - A latch may be shared by processes, at a different address in each.
 */
#ifndef LATCH_H
#define LATCH_H

#include <stddef.h>
#include <stdint.h>

struct latch;
extern const size_t latch_size;

/* The storage is not zeroed. `count` is at most 32767; with 0 the latch starts open. */
void latch_init(struct latch *latch, uint32_t count);

/* Lowers the count by one, and does not wait for the rest. Called `count` times at most. */
void latch_count_down(struct latch *latch);

/* Returns once the count is zero. Any number of tasks may call it, any number of times. */
void latch_wait(struct latch *latch);

#endif
