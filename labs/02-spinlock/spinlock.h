/*
 * Lab 02: a spinlock.
 *
 * - At most one task holds the lock, and each unlock happens-before the next task takes it.
 * - A waiter may spin for as long as the lock is held. If it stays free, some waiter gets it.
 * - A weak CAS may fail for no reason.
 * - A task may hold several locks, and release them in any order.
 * - The lock may lie in memory that processes share, at a different address in each.
 */
#ifndef LAB_SPINLOCK_H
#define LAB_SPINLOCK_H

#include <stdbool.h>
#include <stddef.h>

struct spin;

/* Define it as sizeof(struct spin). */
extern const size_t spin_size;

/* Makes a free lock in storage that is aligned but not zeroed. */
void spin_init(struct spin *spin);

/* Returns once the caller holds the lock. */
void spin_lock(struct spin *spin);

/*
 * Takes the lock and returns true, or returns false without waiting for its release. It fails only
 * if some task, perhaps the caller, holds the lock or is about to.
 */
bool spin_trylock(struct spin *spin);

/* Releases the lock, which the caller holds. */
void spin_unlock(struct spin *spin);

#endif
