/*
 * Waiters watch for the count to return to 0. A quick task raises it again before a slow one has
 * looked. After mlibc issue 600.
 *
 * Finding: deadlock
 */
#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdbool.h>

struct barrier {
    uint32_t parties;
    _Atomic uint32_t arrived;
};

const size_t barrier_size = sizeof(struct barrier);

void barrier_init(struct barrier *barrier, uint32_t parties)
{
    barrier->parties = parties;
    atomic_init(&barrier->arrived, 0);
}

bool barrier_wait(struct barrier *barrier)
{
    uint32_t arrived = atomic_fetch_add(&barrier->arrived, 1) + 1;

    if (arrived == barrier->parties) {
        atomic_store(&barrier->arrived, 0);
        sys_futex_wake(&barrier->arrived, INT_MAX);
        return true;
    }
    while ((arrived = atomic_load(&barrier->arrived)) != 0)
        sys_futex_wait(&barrier->arrived, arrived);
    return false;
}
