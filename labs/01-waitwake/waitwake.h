/*
 * Lab 01: the two futex calls.
 *
 * The word may lie in memory that processes share, at a different address in each. Your two
 * functions must work with each other, and with the plain FUTEX_WAIT and FUTEX_WAKE of other code.
 * Neither changes the word.
 */
#ifndef LAB_WAITWAKE_H
#define LAB_WAITWAKE_H

#include <stdint.h>

/*
 * If *word equals `expected`, sleeps with no time-out. Comparing and falling asleep are one step.
 * Returns 0, or the errno value as a positive number:
 *
 *     0       it was woken, perhaps for no reason, and whether or not the word has changed
 *     EAGAIN  the word did not equal `expected`
 *     EINTR   a signal ended the sleep (you may wait again instead, but do not report 0)
 */
int futex_wait(_Atomic uint32_t *word, uint32_t expected);

/*
 * Wakes `count` of the tasks asleep on the word, or all if there are fewer, and returns how many it
 * woke. `count` is from 1 to INT_MAX.
 */
int futex_wake(_Atomic uint32_t *word, int count);

#endif
