/*
 * Has no fast path.
 *
 * Finding: over-budget
 */
#include <futexlab/futex.h>
#include <stdatomic.h>

enum {
    FREE = 0
};

struct mutex {
    _Atomic uint32_t word;
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *mutex)
{
    atomic_init(&mutex->word, FREE);
}

void mutex_lock(struct mutex *mutex)
{
    sys_futex(&mutex->word, FUTEX_LOCK_PI, 0, NULL, NULL, 0);
}

void mutex_unlock(struct mutex *mutex)
{
    sys_futex(&mutex->word, FUTEX_UNLOCK_PI, 0, NULL, NULL, 0);
}
