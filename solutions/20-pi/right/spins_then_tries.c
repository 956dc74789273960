/*
 * Spins briefly with a weak CAS, then asks FUTEX_TRYLOCK_PI, and only then sleeps. It asks for its
 * id each time, orders with fences, and keeps its word behind another field.
 */
#include <futexlab/futex.h>
#include <stdatomic.h>
#include <stdbool.h>

enum {
    FREE = 0
};

struct mutex {
    uint32_t owner; /* written by the holder alone */
    _Atomic uint32_t word;
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *mutex)
{
    atomic_init(&mutex->word, FREE);
}

static bool spin_for(struct mutex *mutex, uint32_t id)
{
    for (int tries = 0; tries < 3; tries++) {
        uint32_t expected = FREE;

        if (atomic_compare_exchange_weak_explicit(&mutex->word, &expected, id, memory_order_relaxed,
                                                  memory_order_relaxed))
            return true;
    }
    return false;
}

void mutex_lock(struct mutex *mutex)
{
    const uint32_t id = (uint32_t)gettid();

    if (!spin_for(mutex, id) && sys_futex(&mutex->word, FUTEX_TRYLOCK_PI, 0, NULL, NULL, 0) != 0)
        while (sys_futex(&mutex->word, FUTEX_LOCK_PI, 0, NULL, NULL, 0) != 0)
            continue;
    atomic_thread_fence(memory_order_acquire);
    mutex->owner = id;
}

void mutex_unlock(struct mutex *mutex)
{
    uint32_t expected = mutex->owner;

    atomic_thread_fence(memory_order_release);
    if (!atomic_compare_exchange_strong_explicit(&mutex->word, &expected, FREE,
                                                 memory_order_relaxed, memory_order_relaxed))
        sys_futex(&mutex->word, FUTEX_UNLOCK_PI, 0, NULL, NULL, 0);
}
