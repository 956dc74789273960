/*
 * Unlock loads and then stores where it needs an exchange, and short timed waits cover for the
 * wakeups that it loses. Abseil once had this fault (59292448).
 *
 * Finding: busy-wait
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
    const struct timespec millisecond = {.tv_nsec = 1000000};
    uint32_t expected = FREE;

    if (atomic_compare_exchange_strong(&mutex->state, &expected, HELD))
        return;
    while (atomic_exchange(&mutex->state, CONTENDED) != FREE)
        sys_futex(&mutex->state, FUTEX_WAIT, CONTENDED, &millisecond, NULL, 0);
}

void mutex_unlock(struct mutex *mutex)
{
    const uint32_t state = atomic_load(&mutex->state);

    atomic_store(&mutex->state, FREE);
    if (state == CONTENDED)
        sys_futex_wake(&mutex->state, 1);
}
