/*
 * Spins before it sleeps, orders with fences, and skips the wake when the value was there already.
 */
#include <futexlab/futex.h>
#include <stdatomic.h>

void slot_await(_Atomic uint32_t *word, uint32_t wanted)
{
    for (int looks = 0;; looks++) {
        const uint32_t seen = atomic_load_explicit(word, memory_order_relaxed);

        if (seen == wanted)
            break;
        if (looks >= 500)
            sys_futex_wait(word, seen);
    }
    atomic_thread_fence(memory_order_acquire);
}

void slot_publish(_Atomic uint32_t *word, uint32_t value)
{
    atomic_thread_fence(memory_order_release);
    if (atomic_exchange_explicit(word, value, memory_order_relaxed) != value)
        sys_futex_wake(word, INT32_MAX);
}
