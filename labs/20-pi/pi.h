/*
 * A lock with priority inheritance. It may live in memory that processes share, at a different
 * address in each. Its storage is aligned but not zeroed.
 *
 * - At most one task holds the lock, and each unlock happens-before the next lock returns.
 * - A task may hold several locks, and release them in any order. It does not end or fork while it
 *   uses one, and a lock is not freed while a call on it is under way.
 * - A task that has to wait may spin first, but not for ever. Then it sleeps in FUTEX_LOCK_PI, on a
 *   word of the lock that holds the thread id of the lock's holder. That is what lets the kernel
 *   lend the waiter's priority.
 * - A weak compare-and-swap may fail for no reason.
 *
 * Efficiency: no system call without contention, except in the first round after contention or
 * when a weak compare-and-swap fails. Asking for the thread id does not count.
 */
#ifndef LAB_PI_H
#define LAB_PI_H

#include <stddef.h>

struct mutex;
extern const size_t mutex_size;

void mutex_init(struct mutex *mutex);

/* Returns once the caller holds the lock. */
void mutex_lock(struct mutex *mutex);

/* Releases the lock, which the caller holds. */
void mutex_unlock(struct mutex *mutex);

#endif
