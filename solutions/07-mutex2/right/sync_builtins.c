/*
 * Uses the __sync builtins and no header of the course, spins a little, and clears the word with
 * AND.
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
    for (int tries = 0; tries < 100; tries++) {
        if (__sync_bool_compare_and_swap(&m->word, 0, 1))
            return;
    }
    while (!__sync_bool_compare_and_swap(&m->word, 0, 2)) {
        __sync_bool_compare_and_swap(&m->word, 1, 2);
        syscall(SYS_futex, &m->word, FUTEX_WAIT, 2, NULL, NULL, 0);
    }
}

void mutex_unlock(struct mutex *m)
{
    if (__sync_sub_and_fetch(&m->word, 1) == 0)
        return;
    __sync_fetch_and_and(&m->word, 0);
    syscall(SYS_futex, &m->word, FUTEX_WAKE, 1, NULL, NULL, 0);
}
