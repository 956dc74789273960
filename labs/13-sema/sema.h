/*
 * A counting semaphore holds permits. They have no owner: any task may add one or take one.
 *
 * - Each call takes effect at one instant between its start and its return. Only sema_down waits
 *   for another call.
 * - An up happens-before the down or trydown that takes its permit.
 * - A waiter sleeps: no endless spinning, no polling. Its futex wait may return for no reason.
 * - The task that takes the last permit may free the semaphore at once, while calls of sema_up are
 *   still returning, if no other call is under way. A futex wake on freed memory is harmless. A
 *   load or a store is not.
 * - A semaphore may be shared by processes, at a different address in each.
 * - There are never more than 32767 permits, nor more than 32767 tasks.
 *
 * Efficiency: a call makes no system call unless it has to wait, or another call is under way.
 * Once tasks have waited and gone, two more system calls are forgiven for a mark that they left.
 */
#ifndef SEMA_H
#define SEMA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct sema;
extern const size_t sema_size;

/* The storage is not zeroed. */
void sema_init(struct sema *sema, uint32_t permits);

/* Takes a permit, and waits for one if need be. Waiters are served in any order. */
void sema_down(struct sema *sema);

/*
 * Takes a permit and returns true, or returns false if the semaphore is empty. It may also count
 * as empty while there are no more permits than calls of sema_down that wait for them.
 */
bool sema_trydown(struct sema *sema);

/* Adds a permit. */
void sema_up(struct sema *sema);

#endif
