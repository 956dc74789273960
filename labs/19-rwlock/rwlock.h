/*
 * A reader-writer lock. It may live in memory that processes share, at a different address in
 * each. Its storage is aligned but not zeroed. At most 10,000 tasks use it at once. A task never
 * asks for a lock that it already holds, and the lock is not freed while a call is under way.
 *
 * The lock is held by one writer, or by any number of readers. A writer's unlock happens-before
 * every later lock, and a reader's unlock happens-before every later writer's lock.
 *
 * A blocked task sleeps until it is woken. It may spin for a while first, but not for ever, and it
 * may not poll. Any futex wait may return early, and a weak compare-and-swap may fail.
 */
#ifndef LAB_RWLOCK_H
#define LAB_RWLOCK_H

#include <stddef.h>

struct rwlock;
extern const size_t rwlock_size;

void rwlock_init(struct rwlock *lock);

/* Readers really overlap: a reader stays blocked only while a writer holds or wants the lock. */
void rwlock_rdlock(struct rwlock *lock);
void rwlock_rdunlock(struct rwlock *lock);

/*
 * A sleeping writer holds back new readers: a reader that arrives while a writer sleeps in this
 * call does not get the lock until some writer has woken up or unlocked. No other order is
 * promised.
 */
void rwlock_wrlock(struct rwlock *lock);
void rwlock_wrunlock(struct rwlock *lock);

#endif
