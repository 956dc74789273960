/*
 * As in glibc's semaphore: one 64-bit word, with the futex on the half that holds the lock and the
 * waiters counted in the other. It waits with plain FUTEX_WAIT for the time left.
 */
#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>

#define LOCKED UINT64_C(1)
#define WAITER (UINT64_C(1) << 32)

struct mutex {
    _Atomic uint64_t word;
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *mutex)
{
    atomic_init(&mutex->word, 0);
}

static _Atomic uint32_t *low_half(struct mutex *mutex)
{
    return (_Atomic uint32_t *)&mutex->word + (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
}

static int time_left(const struct timespec *deadline, struct timespec *left)
{
    clock_gettime(CLOCK_MONOTONIC, left);
    left->tv_sec = deadline->tv_sec - left->tv_sec;
    left->tv_nsec = deadline->tv_nsec - left->tv_nsec;
    if (left->tv_nsec < 0) {
        left->tv_nsec += 1000000000;
        left->tv_sec--;
    }
    return left->tv_sec > 0 || (left->tv_sec == 0 && left->tv_nsec > 0);
}

int mutex_timedlock(struct mutex *mutex, const struct timespec *deadline)
{
    int result = 0;

    if (!(atomic_fetch_or(&mutex->word, LOCKED) & LOCKED))
        return 0;
    atomic_fetch_add(&mutex->word, WAITER);
    while (result == 0 && (atomic_fetch_or(&mutex->word, LOCKED) & LOCKED)) {
        struct timespec left;

        if (deadline == NULL || time_left(deadline, &left))
            sys_futex(low_half(mutex), FUTEX_WAIT, LOCKED, deadline ? &left : NULL, NULL, 0);
        else
            result = ETIMEDOUT;
    }
    atomic_fetch_sub(&mutex->word, WAITER);
    return result;
}

void mutex_lock(struct mutex *mutex)
{
    mutex_timedlock(mutex, NULL);
}

void mutex_unlock(struct mutex *mutex)
{
    if (atomic_fetch_sub(&mutex->word, LOCKED) >= WAITER)
        sys_futex_wake(low_half(mutex), 1);
}
