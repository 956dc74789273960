/*
 * A parking lot keeps a queue of sleeping threads for any key, in a hash table of its own. On it
 * stands a binary semaphore of one byte. Threads only: private and shared futexes are both right.
 *
 * Everywhere here, a waiter sleeps: no endless spinning, no polling. Its futex wait may return for
 * no reason. A deadline is absolute, on CLOCK_MONOTONIC; NULL means none. No call gives up before
 * its deadline, or asks to sleep beyond it except briefly for another call that is under way.
 */
#ifndef PARKING_H
#define PARKING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <time.h>

/*
 * ---- The lot ----
 *
 * A key is any address but NULL. It is compared, never followed. Keys never affect each other.
 *
 * Callbacks get `context`, and run in the calling thread under the lock of the key's bucket: those
 * of one key run one at a time, each ordered after the last, and the key's queue is as they are
 * told until they return. They are short, and do not call the lot.
 *
 * Efficiency: an unpark wakes no sleeping thread that it leaves in a queue.
 */

#define PARKING_MAX_BUCKETS 64

/* Empties the lot, and spreads keys over 1 to PARKING_MAX_BUCKETS buckets. Nobody is using it. */
void parking_init(uint32_t buckets);

enum park_result {
    PARK_INVALID,
    PARK_UNPARKED,
    PARK_TIMED_OUT,
};

/*
 * Calls `validate` once, even if the deadline has passed. If that says false, returns PARK_INVALID.
 * Otherwise joins the back of the key's queue before the bucket is unlocked, and sleeps.
 *
 * Returns PARK_UNPARKED exactly if an unpark took it from the queue. That unpark, with its
 * callback, happens-before the return.
 *
 * Otherwise it leaves the queue at the deadline, calls `timed_out` once, and returns
 * PARK_TIMED_OUT. `more` says whether the key's queue still holds anyone. With no deadline,
 * `timed_out` may be NULL.
 */
enum park_result park(const void *key, bool (*validate)(void *context),
                      void (*timed_out)(void *context, bool more), void *context,
                      const struct timespec *deadline);

/*
 * Takes the front thread from the key's queue, and returns whether there was one. Either way it
 * calls `callback` once, with that answer and with whether the queue still holds anyone.
 */
bool unpark_one(const void *key, void (*callback)(void *context, bool found, bool more),
                void *context);

/* Takes every thread from the key's queue, under the bucket's lock, and returns how many. */
uint32_t unpark_all(const void *key);

/*
 * ---- The binary semaphore ----
 *
 * It is available or taken, and has no owner. A release happens-before the next acquire, whose
 * thread may free the semaphore while that release is still returning. Waiters get it in any order.
 *
 * Efficiency: while nobody waits, acquire and release make no system call, and use no atomic but
 * the byte, unless a weak CAS fails. After waiters have gone, one more round is forgiven. A lone
 * waiter spins first: it looks at the byte at least ten times before it sleeps.
 */

struct binsem;
extern const size_t binsem_size; /* must be 1 */

/* The storage is not zeroed. */
void binsem_init(struct binsem *binsem, bool available);

void binsem_acquire(struct binsem *binsem);

/*
 * Returns true with the semaphore, or false at the deadline. One that is available is taken even
 * after the deadline. A thread that gives up strands nobody.
 */
bool binsem_acquire_until(struct binsem *binsem, const struct timespec *deadline);

/* The semaphore is taken, by any thread or since binsem_init. */
void binsem_release(struct binsem *binsem);

/* ---- Supplied: a guard that holds the semaphore until its scope ends ---- */

#define BINSEM_GUARD(name, semaphore)                                              \
    __attribute__((cleanup(binsem_guard_end), unused)) struct binsem *const name = \
        binsem_guard_begin(semaphore)

static inline struct binsem *binsem_guard_begin(struct binsem *binsem)
{
    binsem_acquire(binsem);
    return binsem;
}

static inline void binsem_guard_end(struct binsem *const *guard)
{
    binsem_release(*guard);
}

#endif
