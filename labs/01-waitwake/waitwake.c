/* Lab 01. See README.md for the task and waitwake.h for the contract. */
#include "waitwake.h"

#include <errno.h>
#include <futexlab/todo.h>
#include <linux/futex.h>
#include <stddef.h>
#include <sys/syscall.h>
#include <unistd.h>

int futex_wait(_Atomic uint32_t *word, uint32_t expected)
{
    (void)word;
    (void)expected;
    TODO();
    return 0;
}

int futex_wake(_Atomic uint32_t *word, int count)
{
    (void)word;
    (void)count;
    TODO();
    return 0;
}
