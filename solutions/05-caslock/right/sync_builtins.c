/*
 * Uses the old __sync builtins, a plain int and the raw system call, and none of the course's
 * headers.
 */
#include <linux/futex.h>
#include <stddef.h>
#include <sys/syscall.h>
#include <unistd.h>

struct mutex {
    int word;
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *m)
{
    m->word = 0;
}

void mutex_lock(struct mutex *m)
{
    int claim = 1;

    for (;;) {
        const int seen = __sync_val_compare_and_swap(&m->word, 0, claim);

        if (seen == 0)
            return;
        if (seen == 2 || __sync_bool_compare_and_swap(&m->word, 1, 2)) {
            syscall(SYS_futex, &m->word, FUTEX_WAIT, 2, NULL, NULL, 0);
            claim = 2;
        }
    }
}

void mutex_unlock(struct mutex *m)
{
    if (__sync_bool_compare_and_swap(&m->word, 1, 0))
        return;
    __sync_lock_release(&m->word);
    syscall(SYS_futex, &m->word, FUTEX_WAKE, 1, NULL, NULL, 0);
}
