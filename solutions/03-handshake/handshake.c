/* Waiting for a value. README.md says why it is right. */
#include "handshake.h"

#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>

/*
 * The test and the wait use one reading of the word. With two:
 *
 *     awaiting 0xA                  publishing 0xA
 *     reads 0, which is not 0xA
 *                                   stores 0xA, wakes nobody
 *     reads 0xA, and sleeps on it
 */
void slot_await(_Atomic uint32_t *word, uint32_t wanted)
{
    uint32_t seen;

    /* Acquire pairs with the release in slot_publish. */
    while ((seen = atomic_load_explicit(word, memory_order_acquire)) != wanted)
        sys_futex_wait(word, seen);
}

void slot_publish(_Atomic uint32_t *word, uint32_t value)
{
    /* Release hands our earlier writes to whoever sees the value. */
    atomic_store_explicit(word, value, memory_order_release);

    /* Everybody: the kernel does not know which sleepers want this value. */
    sys_futex_wake(word, INT_MAX);
}
