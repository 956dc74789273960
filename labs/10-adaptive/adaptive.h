/*
 * Lab 10: a lock that spins, then sleeps. Threads only, so private and shared futex calls are both
 * right.
 *
 * - At most one task holds the lock, and each unlock happens-before the next lock returns.
 * - A task that has to wait sleeps until it is woken. It may yield while it spins, but it
 *   may not poll with sleeps or time-outs. No task is left asleep on a lock that stays free.
 * - This holds although any wait may return for no reason or with EINTR, and a weak CAS may fail.
 * - A task may hold several locks, and release them in any order.
 * - The next holder may unlock and free the lock while the previous unlock is still returning.
 *   From then on a FUTEX_WAKE on its address is harmless, but a load or store is not.
 *
 * Rules:
 * - The lock takes at most 16 bytes.
 * - A lone waiter on a lock that was taken without contention looks at it at least four times
 *   before it first sleeps. A look is any atomic operation on the lock, the first try included.
 * - While the lock stays held, every waiter sleeps within 10,000 steps of arriving or waking. A
 *   step is an atomic operation or a system call.
 *
 * Efficiency:
 * - No system call without contention. The first lock and unlock after contention are excused, and
 *   so are those in which a weak CAS fails.
 * - An unlock wakes at most one task.
 */
#ifndef LAB_ADAPTIVE_H
#define LAB_ADAPTIVE_H

#include <stddef.h>

struct mutex;

/* Define it as sizeof(struct mutex). */
extern const size_t mutex_size;

/* Makes a free lock in storage that is aligned but not zeroed. */
void mutex_init(struct mutex *mutex);

/* Returns once the caller holds the lock. */
void mutex_lock(struct mutex *mutex);

/* Releases the lock, which the caller holds. */
void mutex_unlock(struct mutex *mutex);

#endif
