/*
 * Builds an exchange from a relaxed, weak CAS, and gets all of its ordering from fences.
 */
#include <futexlab/futex.h>
#include <stdatomic.h>

enum {
    FREE,
    HELD,
    CONTENDED
};

struct mutex {
    _Atomic uint32_t state;
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *mutex)
{
    atomic_init(&mutex->state, FREE);
}

static uint32_t swap(struct mutex *mutex, uint32_t desired)
{
    uint32_t seen = atomic_load_explicit(&mutex->state, memory_order_relaxed);

    while (!atomic_compare_exchange_weak_explicit(&mutex->state, &seen, desired,
                                                  memory_order_relaxed, memory_order_relaxed))
        continue;
    return seen;
}

void mutex_lock(struct mutex *mutex)
{
    uint32_t expected = FREE;

    if (!atomic_compare_exchange_strong_explicit(&mutex->state, &expected, HELD,
                                                 memory_order_relaxed, memory_order_relaxed)) {
        while (swap(mutex, CONTENDED) != FREE)
            sys_futex_wait(&mutex->state, CONTENDED);
    }
    atomic_thread_fence(memory_order_acquire);
}

void mutex_unlock(struct mutex *mutex)
{
    atomic_thread_fence(memory_order_release);
    if (swap(mutex, FREE) == CONTENDED)
        sys_futex_wake(&mutex->state, 1);
}
