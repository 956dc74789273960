/*
 * Lab 06: Drepper's mutex, take 1. It is flawed on purpose.
 *
 * - At most one task holds the lock, and each unlock happens-before the next lock returns.
 * - A task that has to wait sleeps until it is woken. It may spin first, but not for ever, and it
 *   may not poll with sleeps or time-outs. No task is left asleep on a lock that stays free.
 * - This holds although any wait may return for no reason or with EINTR, and a weak CAS may fail.
 * - A task may hold several locks, and release them in any order.
 * - The lock may lie in memory that processes share, at a different address in each.
 *
 * Two flaws are excused: several waiters may keep each other awake, and the counter may wrap.
 *
 * Rules:
 * - The lock is one 32-bit counter, which is 0 when the lock is free.
 * - mutex_lock changes it only by adding 1, and waits on the value that its addition left.
 * - mutex_unlock sets it to 0 and always asks the kernel to wake one task.
 */
#ifndef LAB_MUTEX1_H
#define LAB_MUTEX1_H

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

/*
 * Two schedules that break your lock; README.md explains how to write them. A file without them
 * still earns the points for the lock.
 */

/* A, B and C each lock once. Make two of them run for ever, with neither asleep nor getting in. */
extern const char mutex1_livelock_schedule[];

/* A holds the lock from the start, with the counter at UINT32_MAX - 3. Let B or C in as well. */
extern const char mutex1_wraparound_schedule[];

#endif
