/*
 * The second reading may be the wanted value, on which it then sleeps.
 *
 * Finding: lost-wakeup
 */
#include <futexlab/futex.h>
#include <stdatomic.h>

void slot_await(_Atomic uint32_t *word, uint32_t wanted)
{
    while (atomic_load(word) != wanted)
        sys_futex_wait(word, atomic_load(word));
}

void slot_publish(_Atomic uint32_t *word, uint32_t value)
{
    atomic_store(word, value);
    sys_futex_wake(word, INT32_MAX);
}
