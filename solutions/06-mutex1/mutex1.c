/* Drepper's mutex, take 1, which is flawed on purpose. README.md explains both flaws. */
#include "mutex1.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

struct mutex {
    _Atomic uint32_t counter; /* 0 if free; else the attempts to lock since it last was */
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *mutex)
{
    atomic_init(&mutex->counter, 0);
}

void mutex_lock(struct mutex *mutex)
{
    uint32_t before;

    /* Acquire pairs with the release in mutex_unlock. */
    while ((before = atomic_fetch_add_explicit(&mutex->counter, 1, memory_order_acquire)) != 0)
        sys_futex_wait(&mutex->counter, before + 1);
}

void mutex_unlock(struct mutex *mutex)
{
    /* Release hands our work to the next holder. The store forgets who waits, so always wake. */
    atomic_store_explicit(&mutex->counter, 0, memory_order_release);
    sys_futex_wake(&mutex->counter, 1);
}

/*
 *     A            B                       C
 *     0 -> 1
 *                  1 -> 2
 *                                          2 -> 3
 *                  WAIT 2 fails, 3 -> 4
 *                                          WAIT 3 fails, 4 -> 5
 *                  and so on
 */
const char mutex1_livelock_schedule[] = "A B C (B2 C2)*";

/* The same dance. The fourth increment leaves 0, and the fifth takes that for a free lock. */
const char mutex1_wraparound_schedule[] = "B C B2 C2 B2";
