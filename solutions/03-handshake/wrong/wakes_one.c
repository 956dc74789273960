/*
 * The one wake may go to a task that wants another value. libstdc++ once had this fault, with
 * addresses that shared a bucket (GCC 100334).
 *
 * Finding: lost-wakeup
 */
#include <futexlab/futex.h>
#include <stdatomic.h>

void slot_await(_Atomic uint32_t *word, uint32_t wanted)
{
    uint32_t seen;

    while ((seen = atomic_load(word)) != wanted)
        sys_futex_wait(word, seen);
}

void slot_publish(_Atomic uint32_t *word, uint32_t value)
{
    atomic_store(word, value);
    sys_futex_wake(word, 1);
}
