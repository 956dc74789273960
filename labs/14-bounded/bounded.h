/*
 * A semaphore that knows how many permits exist. Each is free or borrowed, and free plus borrowed
 * never exceeds `max`.
 *
 * - Each call takes effect at one instant between its start and its return. Only bounded_acquire
 *   waits for another call.
 * - A release or a successful grow happens-before the acquire that takes its permit. A forget need
 *   not order anything.
 * - A waiter sleeps: no endless spinning, no polling. Its futex wait may return for no reason.
 * - A borrowed permit may be passed to another task, which then releases or forgets it.
 * - The semaphore may be shared by processes, at a different address in each.
 */
#ifndef BOUNDED_H
#define BOUNDED_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct bounded;
extern const size_t bounded_size;

/* The storage is not zeroed. Starts with `initial` free permits; initial <= max <= 1000. */
void bounded_init(struct bounded *bounded, uint32_t initial, uint32_t max);

/* Borrows a free permit, and waits for one if need be. Waiters are served in any order. */
void bounded_acquire(struct bounded *bounded);

/* Makes a borrowed permit free again. The caller holds one. */
void bounded_release(struct bounded *bounded);

/* Adds a free permit and returns true, unless free plus borrowed permits are at `max`. */
bool bounded_try_grow(struct bounded *bounded);

/* Destroys a borrowed permit, which makes room to grow. The caller holds one. */
void bounded_forget(struct bounded *bounded);

/* ---- Supplied: a guard that holds a permit until its scope ends, by whatever way ---- */

struct bounded_guard {
    struct bounded *lender; /* NULL once the permit is forgotten */
};

#define BOUNDED_GUARD(name, bounded)                                                \
    __attribute__((cleanup(bounded_guard_end), unused)) struct bounded_guard name = \
        bounded_guard_begin(bounded)

static inline struct bounded_guard bounded_guard_begin(struct bounded *bounded)
{
    bounded_acquire(bounded);
    return (struct bounded_guard){bounded};
}

static inline void bounded_guard_end(const struct bounded_guard *guard)
{
    if (guard->lender)
        bounded_release(guard->lender);
}

/* Destroys the guard's permit now, so that the end of the scope releases nothing. */
static inline void bounded_guard_forget(struct bounded_guard *guard)
{
    if (guard->lender)
        bounded_forget(guard->lender);
    guard->lender = NULL;
}

#endif
