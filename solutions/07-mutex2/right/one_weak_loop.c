/*
 * A single loop around one weak, relaxed CAS, with fences, and a decrement made by adding -1.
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

void mutex_lock(struct mutex *mutex)
{
    uint32_t claim = HELD;
    uint32_t seen = atomic_load_explicit(&mutex->state, memory_order_relaxed);

    for (;;) {
        if (seen == CONTENDED) {
            sys_futex_wait(&mutex->state, CONTENDED);
            claim = CONTENDED;
            seen = atomic_load_explicit(&mutex->state, memory_order_relaxed);
        } else if (atomic_compare_exchange_weak_explicit(
                       &mutex->state, &seen, seen == FREE ? claim : CONTENDED, memory_order_relaxed,
                       memory_order_relaxed)) {
            if (seen == FREE)
                break;
            seen = CONTENDED;
        }
    }
    atomic_thread_fence(memory_order_acquire);
}

void mutex_unlock(struct mutex *mutex)
{
    atomic_thread_fence(memory_order_release);
    if (atomic_fetch_add_explicit(&mutex->state, UINT32_MAX, memory_order_relaxed) == CONTENDED) {
        atomic_store_explicit(&mutex->state, FREE, memory_order_relaxed);
        sys_futex_wake(&mutex->state, 1);
    }
}
