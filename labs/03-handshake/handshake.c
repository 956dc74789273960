/* Lab 03. See README.md for the task and handshake.h for the contract. */
#include "handshake.h"

#include <futexlab/futex.h>
#include <futexlab/todo.h>
#include <limits.h>
#include <stdatomic.h>

void slot_await(_Atomic uint32_t *word, uint32_t wanted)
{
    (void)word;
    (void)wanted;
    TODO();
}

void slot_publish(_Atomic uint32_t *word, uint32_t value)
{
    (void)word;
    (void)value;
    TODO();
}
