/*
 * A mutex, and a condition variable to go with it. Threads only: private and shared futex calls
 * are both right. The storage of each object is aligned but not zeroed.
 *
 * A blocked task sleeps until it is woken. It may spin for a while first, but not for ever, and it
 * may not poll. Any futex wait may return early, and a weak compare-and-swap may fail.
 */
#ifndef LAB_CONDVAR_H
#define LAB_CONDVAR_H

#include <stddef.h>

/*
 * One task at a time holds the mutex, and an unlock happens-before the next lock. A task may hold
 * several, and release them in any order. The next holder may free the mutex while the previous
 * unlock is still returning.
 *
 * Efficiency: without contention, locking and unlocking make no system call, except in the first
 * round after contention, or when a weak compare-and-swap fails. An unlock wakes at most one task.
 */
struct mutex;
extern const size_t mutex_size;

void mutex_init(struct mutex *mutex);
void mutex_lock(struct mutex *mutex);
void mutex_unlock(struct mutex *mutex);

/*
 * Every wait on one condition variable names the same mutex. Several condition variables may
 * share a mutex. Neither is freed while a cond_ call on it is under way.
 */
struct cond;
extern const size_t cond_size;

void cond_init(struct cond *cond);

/*
 * The caller holds the mutex. Releases it, sleeps until a signal or broadcast, and returns holding
 * it again. The caller counts as waiting from the moment that the mutex is released.
 *
 * It may return for no reason, but not more than 100 times in a row: that is polling.
 */
void cond_wait(struct cond *cond, struct mutex *mutex);

/*
 * Signal unblocks at least one waiting task, if there is one. Broadcast unblocks all of them. A
 * task that begins to wait after the call has returned cannot take their place.
 *
 * Both may be called with or without the mutex, by several tasks at once, and may always make a
 * system call. A sequence number that wraps only after a billion calls or so is accepted.
 */
void cond_signal(struct cond *cond);
void cond_broadcast(struct cond *cond);

#endif
