/*
 * Two flag bits, relaxed builtins with fences, a thousand loads before each wait, and none of the
 * course's headers.
 */
#include <linux/futex.h>
#include <stddef.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    LOCKED = 1,
    WAITERS = 256
};

struct mutex {
    unsigned flags;
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *m)
{
    m->flags = 0;
}

void mutex_lock(struct mutex *m)
{
    if (__atomic_fetch_or(&m->flags, LOCKED, __ATOMIC_RELAXED) & LOCKED) {
        for (;;) {
            for (int i = 0; i < 1000 && __atomic_load_n(&m->flags, __ATOMIC_RELAXED) != 0; i++)
                continue;
            if (!(__atomic_fetch_or(&m->flags, LOCKED | WAITERS, __ATOMIC_RELAXED) & LOCKED))
                break;
            syscall(SYS_futex, &m->flags, FUTEX_WAIT, LOCKED | WAITERS, NULL, NULL, 0);
        }
    }
    __atomic_thread_fence(__ATOMIC_ACQUIRE);
}

void mutex_unlock(struct mutex *m)
{
    __atomic_thread_fence(__ATOMIC_RELEASE);
    if (__atomic_fetch_and(&m->flags, 0, __ATOMIC_RELAXED) & WAITERS)
        syscall(SYS_futex, &m->flags, FUTEX_WAKE, 1, NULL, NULL, 0);
}
