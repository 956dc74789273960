/*
 * The top bit is the lock and the rest counts its contenders, so waiters sleep on changing values.
 * musl's internal lock works this way.
 */
#include <futexlab/futex.h>
#include <stdatomic.h>

#define LOCKED UINT32_C(0x80000000)

struct mutex {
    _Atomic uint32_t word;
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *mutex)
{
    atomic_init(&mutex->word, 0);
}

void mutex_lock(struct mutex *mutex)
{
    uint32_t seen = 0;

    if (atomic_compare_exchange_strong(&mutex->word, &seen, LOCKED + 1))
        return;
    atomic_fetch_add(&mutex->word, 1);
    while ((seen = atomic_fetch_or(&mutex->word, LOCKED)) & LOCKED)
        sys_futex_wait(&mutex->word, seen);
}

void mutex_unlock(struct mutex *mutex)
{
    if (atomic_fetch_sub(&mutex->word, LOCKED + 1) != LOCKED + 1)
        sys_futex_wake(&mutex->word, 1);
}
