/*
 * A lock that outlives its holder. It may live in memory that processes share, at a different
 * address in each. Its storage is aligned but not zeroed.
 *
 * - At most one living task holds the lock. Each unlock, and each holder's death, happens-before
 *   the next lock returns.
 * - A process may be killed at any step: while it holds the lock, waits for it, or is part-way
 *   through either call. No other task is then left asleep on a lock that no living task holds.
 *   More than one process may be killed, and the compiler may reorder plain stores as C11 allows.
 * - A task may hold several locks, and release them in any order. It does not fork after its first
 *   call, and a lock is not freed while a call on it is under way.
 * - A task that has to wait sleeps until it is woken. It may spin first, but not for ever, and it
 *   may not poll. Any wait may return early, and a weak compare-and-swap may fail.
 *
 * Each thread's robust list is yours: nothing else uses it. System calls and wakeups are not
 * counted in this lab.
 */
#ifndef LAB_ROBUST_H
#define LAB_ROBUST_H

#include <stddef.h>

struct mutex;
extern const size_t mutex_size;

void mutex_init(struct mutex *mutex);

/*
 * Returns once the caller holds the lock: EOWNERDEAD if the previous holder was killed while it
 * held the lock, and otherwise 0. A task killed inside mutex_lock or mutex_unlock may count as a
 * holder or not. A death is reported once; the lock needs no repair but the usual unlock.
 */
int mutex_lock(struct mutex *mutex);

/* Releases the lock, which the caller holds. */
void mutex_unlock(struct mutex *mutex);

#endif
