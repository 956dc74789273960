/*
 * Increments with a load and a CAS, so its schedules have more steps.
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
    for (;;) {
        uint32_t before = atomic_load_explicit(&mutex->counter, memory_order_relaxed);

        while (!atomic_compare_exchange_weak(&mutex->counter, &before, before + 1))
            continue;
        if (before == 0)
            return;
        sys_futex_wait(&mutex->counter, before + 1);
    }
}

void mutex_unlock(struct mutex *mutex)
{
    atomic_exchange(&mutex->counter, 0);
    sys_futex_wake(&mutex->counter, 1);
}

const char mutex1_livelock_schedule[] = "A2 B2 C2 (B3 C3)*";
const char mutex1_wraparound_schedule[] = "B2 C2 B3 C3 B3";
