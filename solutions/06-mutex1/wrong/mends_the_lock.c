/*
 * A sound lock, but not take 1.
 *
 * Finding: rule
 */
#include <futexlab/futex.h>
#include <stdatomic.h>

struct mutex {
    _Atomic uint32_t counter;
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *mutex)
{
    atomic_init(&mutex->counter, 0);
}

void mutex_lock(struct mutex *mutex)
{
    while (atomic_exchange(&mutex->counter, 1) != 0)
        sys_futex_wait(&mutex->counter, 1);
}

void mutex_unlock(struct mutex *mutex)
{
    atomic_store(&mutex->counter, 0);
    sys_futex_wake(&mutex->counter, 1);
}

const char mutex1_livelock_schedule[] = "A B C (B2 C2)*";
const char mutex1_wraparound_schedule[] = "B C B2 C2 B2";
