/*
 * Parent and child never wake each other.
 *
 * Finding: lost-wakeup
 */
#include <futexlab/futex.h>
#include <stdatomic.h>

void slot_await(_Atomic uint32_t *word, uint32_t wanted)
{
    uint32_t seen;

    while ((seen = atomic_load(word)) != wanted)
        sys_futex(word, FUTEX_WAIT_PRIVATE, seen, NULL, NULL, 0);
}

void slot_publish(_Atomic uint32_t *word, uint32_t value)
{
    atomic_store(word, value);
    sys_futex(word, FUTEX_WAKE_PRIVATE, INT32_MAX, NULL, NULL, 0);
}
