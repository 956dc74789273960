/*
 * Reads errno even after a wait that succeeded, where an earlier time-out may have left it.
 *
 * Finding: wrong-timeout
 */
#include <errno.h>
#include <linux/futex.h>
#include <stdatomic.h>
#include <stdint.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

struct mutex {
    _Atomic uint32_t word;
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *mutex)
{
    atomic_init(&mutex->word, 0);
}

int mutex_timedlock(struct mutex *mutex, const struct timespec *deadline)
{
    uint32_t expected = 0;

    if (atomic_compare_exchange_strong(&mutex->word, &expected, 1))
        return 0;
    while (atomic_exchange(&mutex->word, 2) != 0) {
        syscall(SYS_futex, &mutex->word, FUTEX_WAIT_BITSET, 2, deadline, NULL,
                FUTEX_BITSET_MATCH_ANY);
        if (deadline != NULL && errno == ETIMEDOUT)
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
    if (atomic_exchange(&mutex->word, 0) == 2)
        syscall(SYS_futex, &mutex->word, FUTEX_WAKE, 1, NULL, NULL, 0);
}
