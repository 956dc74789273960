/*
 * Uses the __sync builtins, and loads the word before each compare-and-swap. Unlock needs no id,
 * since the word holds it.
 */
#include <futexlab/futex.h>

enum {
    FREE = 0
};

struct mutex {
    uint32_t word;
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *mutex)
{
    mutex->word = FREE;
}

void mutex_lock(struct mutex *mutex)
{
    if (__atomic_load_n(&mutex->word, __ATOMIC_RELAXED) != FREE ||
        !__sync_bool_compare_and_swap(&mutex->word, FREE, syscall(SYS_gettid)))
        syscall(SYS_futex, &mutex->word, FUTEX_LOCK_PI, 0, NULL);
}

void mutex_unlock(struct mutex *mutex)
{
    const uint32_t word = __atomic_load_n(&mutex->word, __ATOMIC_RELAXED);

    if (word & FUTEX_WAITERS || !__sync_bool_compare_and_swap(&mutex->word, word, FREE))
        syscall(SYS_futex, &mutex->word, FUTEX_UNLOCK_PI);
}
