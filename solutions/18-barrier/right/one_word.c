/*
 * The count and one bit of sense share a word. One bit is enough: a round cannot end twice without
 * this task. Sleepers wait on a value that keeps changing.
 */
#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdbool.h>

struct barrier {
    uint32_t parties;
    _Atomic uint32_t state; /* the sense in bit 0, arrivals above it */
};

const size_t barrier_size = sizeof(struct barrier);

void barrier_init(struct barrier *barrier, uint32_t parties)
{
    barrier->parties = parties;
    atomic_init(&barrier->state, 0);
}

bool barrier_wait(struct barrier *barrier)
{
    uint32_t state = atomic_fetch_add(&barrier->state, 2) + 2;
    const uint32_t sense = state & 1;

    if (state / 2 == barrier->parties) {
        atomic_store(&barrier->state, !sense);
        sys_futex_wake(&barrier->state, INT_MAX);
        return true;
    }
    while (((state = atomic_load(&barrier->state)) & 1) == sense)
        sys_futex_wait(&barrier->state, state);
    return false;
}
