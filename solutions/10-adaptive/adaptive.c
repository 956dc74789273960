/* Take 3 with a short spin before each sleep. README.md says why it is right. */
#include "adaptive.h"

#include <futexlab/futex.h>
#include <stdatomic.h>
#include <stdbool.h>

enum {
    FREE = 0,
    HELD = 1,      /* unlock need not wake anybody, though some may be spinning */
    CONTENDED = 2, /* held, and unlock must wake one task: somebody may be asleep */
};

/* A few microseconds in all, which is about what sleeping and waking would cost. */
enum {
    LOOKS = 4,
    FIRST_PAUSES = 16, /* doubled after each look */
};

struct mutex {
    _Atomic uint32_t state;
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *mutex)
{
    atomic_init(&mutex->state, FREE);
}

/* Idles without touching memory, so that the holder keeps the lock's cache line. */
static void idle(int pauses)
{
    for (int i = 0; i < pauses; i++) {
#if defined(__x86_64__) || defined(__i386__)
        __builtin_ia32_pause();
#elif defined(__aarch64__)
        __asm__ volatile("isb");
#else
        __asm__ volatile("");
#endif
    }
}

/* Acquire pairs with the release in mutex_unlock. A failure receives nothing. */
static bool take_as(struct mutex *mutex, uint32_t state)
{
    uint32_t expected = FREE;

    return atomic_compare_exchange_strong_explicit(&mutex->state, &expected, state,
                                                   memory_order_acquire, memory_order_relaxed);
}

static bool spin_to_take_as(struct mutex *mutex, uint32_t state)
{
    for (int look = 0; look < LOOKS; look++) {
        idle(FIRST_PAUSES << look);

        /* Relaxed: the load only says whether a CAS is worth trying. */
        if (atomic_load_explicit(&mutex->state, memory_order_relaxed) == FREE &&
            take_as(mutex, state))
            return true;
    }
    return false;
}

/* Kept out of line, so that the first try saves no registers. */
__attribute__((noinline)) static void lock_contended(struct mutex *mutex)
{
    /* We have used up nobody's wakeup, so we owe no mark. */
    if (spin_to_take_as(mutex, HELD))
        return;

    /* Acquire pairs with the release in mutex_unlock. */
    while (atomic_exchange_explicit(&mutex->state, CONTENDED, memory_order_acquire) != FREE) {
        sys_futex(&mutex->state, FUTEX_WAIT_PRIVATE, CONTENDED, NULL, NULL, 0);

        /* Now we may have: the unlock that woke us erased the mark of every other sleeper. */
        if (spin_to_take_as(mutex, CONTENDED))
            return;
    }
}

void mutex_lock(struct mutex *mutex)
{
    if (!take_as(mutex, HELD))
        lock_contended(mutex);
}

void mutex_unlock(struct mutex *mutex)
{
    /* Release hands our work to the next holder. After this the memory may be gone. */
    if (atomic_exchange_explicit(&mutex->state, FREE, memory_order_release) == CONTENDED)
        sys_futex(&mutex->state, FUTEX_WAKE_PRIVATE, 1, NULL, NULL, 0);
}
