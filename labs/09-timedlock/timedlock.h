/*
 * Lab 09: a lock with a deadline. All of this holds for both ways of taking it.
 *
 * - At most one task holds the lock, and each unlock happens-before the next lock returns.
 * - A task that has to wait sleeps until it is woken. It may spin first, but not for ever, and it
 *   may not poll with sleeps or time-outs. No task is left asleep on a lock that stays free.
 * - This holds although any wait may return for no reason or with EINTR, and a weak CAS may fail.
 * - A task may hold several locks, and release them in any order.
 * - The lock may lie in memory that processes share, at a different address in each.
 * - The next holder may unlock and free the lock while the previous unlock is still returning.
 *   From then on a FUTEX_WAKE on its address is harmless, but a load or store is not.
 *
 * Efficiency:
 * - No system call without contention. The first lock and unlock after contention are excused, and
 *   so are those in which a weak CAS fails.
 * - An unlock wakes at most one task.
 */
#ifndef LAB_TIMEDLOCK_H
#define LAB_TIMEDLOCK_H

#include <stddef.h>
#include <time.h>

struct mutex;

/* Define it as sizeof(struct mutex). */
extern const size_t mutex_size;

/* Makes a free lock in storage that is aligned but not zeroed. */
void mutex_init(struct mutex *mutex);

/* Returns once the caller holds the lock. */
void mutex_lock(struct mutex *mutex);

/* Releases the lock, which the caller holds. */
void mutex_unlock(struct mutex *mutex);

/*
 * Like mutex_lock, but gives up at `deadline`: a valid moment on CLOCK_MONOTONIC, perhaps long past
 * and at most a year ahead.
 *
 * - Returns 0 with the lock, or ETIMEDOUT without it. ETIMEDOUT never comes before the deadline.
 * - A free lock is taken even after the deadline.
 * - It asks for no sleep beyond the deadline, whatever signals arrive or the wall clock does.
 * - Giving up leaves no other waiter asleep on a lock that stays free.
 */
int mutex_timedlock(struct mutex *mutex, const struct timespec *deadline);

#endif
