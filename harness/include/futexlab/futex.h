/* Thin wrappers over futex(2), which libc does not wrap. A solution may use them or syscall(). */
#ifndef FUTEXLAB_FUTEX_H
#define FUTEXLAB_FUTEX_H

#include <linux/futex.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

/* The whole call. Returns what the kernel returns, or -1 with errno set. */
static inline long sys_futex(_Atomic uint32_t *word, int operation, uint32_t value,
                             const struct timespec *timeout, _Atomic uint32_t *word2,
                             uint32_t value3)
{
    return syscall(SYS_futex, word, operation, value, timeout, word2, value3);
}

/* Sleeps if *word still equals `expected`. May return for no reason. Works between processes. */
static inline long sys_futex_wait(_Atomic uint32_t *word, uint32_t expected)
{
    return sys_futex(word, FUTEX_WAIT, expected, NULL, NULL, 0);
}

/* Wakes up to `count` tasks asleep on `word` and returns how many. Works between processes. */
static inline long sys_futex_wake(_Atomic uint32_t *word, int count)
{
    return sys_futex(word, FUTEX_WAKE, (uint32_t)count, NULL, NULL, 0);
}

#endif
