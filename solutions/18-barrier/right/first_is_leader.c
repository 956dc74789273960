/*
 * Tickets never reset, the first to arrive gets true, and each sleeper wakes the next. The accesses
 * are relaxed, with fences.
 */
#include <futexlab/futex.h>
#include <stdatomic.h>
#include <stdbool.h>

struct barrier {
    uint32_t parties;
    _Atomic uint64_t tickets;
    _Atomic uint32_t rounds[2]; /* by parity, so that a wake cannot reach a later round */
};

const size_t barrier_size = sizeof(struct barrier);

void barrier_init(struct barrier *barrier, uint32_t parties)
{
    barrier->parties = parties;
    atomic_init(&barrier->tickets, 0);
    atomic_init(&barrier->rounds[0], 0);
    atomic_init(&barrier->rounds[1], 0);
}

bool barrier_wait(struct barrier *barrier)
{
    atomic_thread_fence(memory_order_release);
    const uint64_t ticket = atomic_fetch_add_explicit(&barrier->tickets, 1, memory_order_relaxed);
    const uint32_t round = (uint32_t)(ticket / barrier->parties) + 1;
    _Atomic uint32_t *ended = &barrier->rounds[round % 2];
    uint32_t seen;

    if ((ticket + 1) % barrier->parties == 0) {
        atomic_thread_fence(memory_order_acq_rel);
        atomic_store_explicit(ended, round, memory_order_relaxed);
    }
    while ((seen = atomic_load_explicit(ended, memory_order_relaxed)) != round)
        sys_futex_wait(ended, seen);
    atomic_thread_fence(memory_order_acquire);
    sys_futex_wake(ended, 1);
    return ticket % barrier->parties == 0;
}
