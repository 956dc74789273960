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

static const long second = 1000000000;

int wait_while(_Atomic uint32_t *word, uint32_t value, const struct timespec *timeout)
{
    struct timespec end;

    clock_gettime(CLOCK_MONOTONIC, &end);
    end.tv_nsec += timeout->tv_nsec;
    end.tv_sec += timeout->tv_sec + end.tv_nsec / second;
    end.tv_nsec %= second;
    while (atomic_load(word) == value) {
        syscall(SYS_futex, word, FUTEX_WAIT_BITSET, value, &end, NULL, FUTEX_BITSET_MATCH_ANY);
        if (errno == ETIMEDOUT)
            return ETIMEDOUT;
    }
    return 0;
}
