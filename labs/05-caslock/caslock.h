/*
 * Lab 05: a lock from compare-and-swap.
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
 * Rules:
 * - The lock is one 32-bit word: 0 free, 1 held with no waiter, 2 held with possible waiters.
 * - The only read-modify-write is compare-and-swap. Atomic loads, stores and fences are allowed.
 * - The only futex operations are WAIT and WAKE.
 *
 * Efficiency:
 * - No system call without contention. The first lock and unlock after contention are excused, and
 *   so are those in which a weak CAS fails.
 * - An unlock wakes at most one task.
 */
#ifndef LAB_CASLOCK_H
#define LAB_CASLOCK_H

#include <stddef.h>

struct mutex;

/* Define it as sizeof(struct mutex). */
extern const size_t mutex_size;

/* Makes a free lock in storage that is aligned but not zeroed. */
void mutex_init(struct mutex *mutex);

/* Returns once the caller holds the lock. */
void mutex_lock(struct mutex *mutex);

/* Releases a held lock. Any task may do so, not only the one that took it. */
void mutex_unlock(struct mutex *mutex);

#endif
