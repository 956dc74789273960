/*
 * Uses operators on the atomic, makes C the holder in the livelock, and wraps the counter with one
 * waiter and four signals.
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
        const uint32_t after = ++mutex->counter;

        if (after == 1)
            return;
        sys_futex_wait(&mutex->counter, after);
    }
}

void mutex_unlock(struct mutex *mutex)
{
    mutex->counter = 0;
    sys_futex_wake(&mutex->counter, 1);
}

const char mutex1_livelock_schedule[] = "C A (B A2 B)*";
const char mutex1_wraparound_schedule[] = "(B2 B:eintr)4 B";
