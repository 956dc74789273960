/*
 * The number of parties is kept in a byte.
 * Finding: early-return
 */
#include "barrier.h"

#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>

struct barrier {
    uint8_t parties;
    _Atomic uint32_t arrived;
    _Atomic uint32_t round;
};

const size_t barrier_size = sizeof(struct barrier);

void barrier_init(struct barrier *barrier, uint32_t parties)
{
    barrier->parties = (uint8_t)parties;
    atomic_init(&barrier->arrived, 0);
    atomic_init(&barrier->round, 0);
}

static void end_round(struct barrier *barrier, uint32_t round)
{
    atomic_store_explicit(&barrier->arrived, 0, memory_order_relaxed);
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
    const uint32_t round = atomic_load_explicit(&barrier->round, memory_order_relaxed);
    const uint32_t earlier = atomic_fetch_add_explicit(&barrier->arrived, 1, memory_order_acq_rel);
    const bool last = earlier + 1 == barrier->parties;

    if (last)
        end_round(barrier, round);
    else
        await_end(barrier, round);
    return last;
}
