/*
 * Looks every millisecond instead of sleeping until it is woken.
 *
 * Finding: busy-wait
 */
#include <futexlab/futex.h>
#include <stdatomic.h>

void slot_await(_Atomic uint32_t *word, uint32_t wanted)
{
    while (atomic_load(word) != wanted)
        usleep(1000);
}

void slot_publish(_Atomic uint32_t *word, uint32_t value)
{
    atomic_store(word, value);
}
