/* Lab 04. See README.md for the task and timedwait.h for the contract. */
#include "timedwait.h"

#include <errno.h>
#include <futexlab/futex.h>
#include <futexlab/todo.h>
#include <stdatomic.h>

int wait_while(_Atomic uint32_t *word, uint32_t value, const struct timespec *timeout)
{
    (void)word;
    (void)value;
    (void)timeout;
    TODO();
    return 0;
}
