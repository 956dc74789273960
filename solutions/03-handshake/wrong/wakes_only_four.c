/*
 * Publishing wakes four sleepers, as if there could be no more.
 * Finding: lost-wakeup
 */
#include "handshake.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

void slot_await(_Atomic uint32_t *word, uint32_t wanted)
{
    uint32_t seen;

    while ((seen = atomic_load_explicit(word, memory_order_acquire)) != wanted)
        sys_futex_wait(word, seen);
}

void slot_publish(_Atomic uint32_t *word, uint32_t value)
{
    atomic_store_explicit(word, value, memory_order_release);

    sys_futex_wake(word, 4);
}
