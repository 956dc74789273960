/*
 * A task that is woken just before its deadline reads the clock and leaves, taking the only wakeup
 * with it.
 *
 * Finding: lost-wakeup
 */
#include <errno.h>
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

static int has_passed(const struct timespec *deadline)
{
    struct timespec now;

    if (deadline == NULL)
        return 0;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec > deadline->tv_sec ||
           (now.tv_sec == deadline->tv_sec && now.tv_nsec >= deadline->tv_nsec);
}

int mutex_timedlock(struct mutex *mutex, const struct timespec *deadline)
{
    uint32_t expected = FREE;

    if (atomic_compare_exchange_strong(&mutex->state, &expected, HELD))
        return 0;
    while (atomic_exchange(&mutex->state, CONTENDED) != FREE) {
        sys_futex(&mutex->state, FUTEX_WAIT_BITSET, CONTENDED, deadline, NULL,
                  FUTEX_BITSET_MATCH_ANY);
        if (has_passed(deadline))
            return ETIMEDOUT;
    }
    return 0;
}

void mutex_lock(struct mutex *mutex)
{
    mutex_timedlock(mutex, NULL);
}

void mutex_unlock(struct mutex *mutex)
{
    if (atomic_exchange(&mutex->state, FREE) == CONTENDED)
        sys_futex_wake(&mutex->state, 1);
}
