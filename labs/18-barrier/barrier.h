/*
 * A barrier. It may live in memory that processes share, at a different address in each. Its
 * storage is aligned but not zeroed.
 *
 * A blocked task sleeps until it is woken. It may spin for a while first, but not for ever, and it
 * may not poll. Any futex wait may return early, and a weak compare-and-swap may fail.
 */
#ifndef LAB_BARRIER_H
#define LAB_BARRIER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct barrier;
extern const size_t barrier_size;

/* `parties` is from 1 to 10,000. */
void barrier_init(struct barrier *barrier, uint32_t parties);

/*
 * Every `parties` calls make a round. No call returns until all of its round have begun, and then
 * all return. It returns true to exactly one task of each round, any one. What a task did before
 * its call happens-before what every task of the round does after.
 *
 * The barrier is reusable at once, any number of times: a task may call again while others have
 * yet to wake. It may also leave its place to another task, but no more than `parties` calls are
 * ever under way. The barrier is not freed until all have returned.
 */
bool barrier_wait(struct barrier *barrier);

#endif
