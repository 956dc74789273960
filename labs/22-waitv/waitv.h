/*
 * Auto-reset events, of which a task can wait for several at once. Each is set or unset.
 *
 * - A set, and the taking of an event, each happen at one instant during their call. Only
 *   event_wait_any waits for another call.
 * - A set happens-before the wait that takes it. A set that finds the event already set does
 *   nothing, and need not order anything.
 * - A waiter sleeps: no endless spinning, no polling. Its futex wait may return for no reason.
 *   Nobody stays asleep while one of its events is set, whatever the other waiters are waiting for.
 * - Events may be shared by processes, at a different address in each.
 *
 * Efficiency: one event_set wakes at most one task. A wait that finds one of its events set, with
 * no other call under way, makes no system call.
 */
#ifndef WAITV_H
#define WAITV_H

#include <linux/futex.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/syscall.h>
#include <time.h>

#define EVENT_WAIT_MAX 8
#define EVENT_TIMED_OUT (-1)

struct event;
extern const size_t event_size;

/* The storage is not zeroed. The event starts unset. */
void event_init(struct event *event);

void event_set(struct event *event);

/*
 * Waits until one of 1 to EVENT_WAIT_MAX different events is set, unsets that one alone, and
 * returns its index. If several are set, it may take any.
 *
 * The deadline is absolute, on CLOCK_MONOTONIC; NULL means none. At the deadline, and never before,
 * it returns EVENT_TIMED_OUT and has taken nothing. An event that is set throughout the call rules
 * that out, even if the deadline has passed.
 */
int event_wait_any(struct event *const events[], uint32_t count, const struct timespec *deadline);

/* ---- Supplied: what kernel headers older than 5.16 lack ---- */

#ifndef SYS_futex_waitv
#define SYS_futex_waitv 449
#endif

#ifndef FUTEX_32
#define FUTEX_32 2
struct futex_waitv {
    uint64_t val;
    uint64_t uaddr;
    uint32_t flags;
    uint32_t __reserved; // NOLINT(bugprone-reserved-identifier): the kernel's name
};
#endif

#endif
