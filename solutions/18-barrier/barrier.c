/* A barrier from a count of arrivals and a round number. */
#include "barrier.h"

#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>

struct barrier {
    uint32_t parties;         /* never changes */
    _Atomic uint32_t arrived; /* in the present round */
    _Atomic uint32_t round;   /* the futex word: rounds completed, modulo 2^32 */
};

const size_t barrier_size = sizeof(struct barrier);

void barrier_init(struct barrier *barrier, uint32_t parties)
{
    barrier->parties = parties;
    atomic_init(&barrier->arrived, 0);
    atomic_init(&barrier->round, 0);
}

/*
 * The count is reset first, because the new round number lets a task come straight back:
 *
 *     last to arrive        another task
 *     round = 1
 *                           returns, calls again, arrived = 3
 *     arrived = 0           that arrival is lost
 */
static void end_round(struct barrier *barrier, uint32_t round)
{
    atomic_store_explicit(&barrier->arrived, 0, memory_order_relaxed);
    /* Release pairs with await_end. It passes on the reset, and the work of every party. */
    atomic_store_explicit(&barrier->round, round + 1, memory_order_release);
    sys_futex_wake(&barrier->round, INT_MAX);
}

static void await_end(struct barrier *barrier, uint32_t round)
{
    while (atomic_load_explicit(&barrier->round, memory_order_acquire) == round)
        sys_futex_wait(&barrier->round, round);
}

bool barrier_wait(struct barrier *barrier)
{
    /* Relaxed: the round cannot end before this task is counted, and it saw the last one end. */
    const uint32_t round = atomic_load_explicit(&barrier->round, memory_order_relaxed);
    /* Each arrival releases its task's work, and the last one acquires all of it. */
    const uint32_t earlier = atomic_fetch_add_explicit(&barrier->arrived, 1, memory_order_acq_rel);
    const bool last = earlier + 1 == barrier->parties;

    if (last)
        end_round(barrier, round);
    else
        await_end(barrier, round);
    return last;
}
