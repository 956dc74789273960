/*
 * Each sleeper names a bit for its value, and publish wakes only those with the matching bit.
 */
#include <futexlab/futex.h>
#include <stdatomic.h>

static uint32_t bit_for(uint32_t value)
{
    return UINT32_C(1) << value % 32;
}

void slot_await(_Atomic uint32_t *word, uint32_t wanted)
{
    uint32_t seen;

    while ((seen = atomic_load(word)) != wanted)
        sys_futex(word, FUTEX_WAIT_BITSET, seen, NULL, NULL, bit_for(wanted));
}

void slot_publish(_Atomic uint32_t *word, uint32_t value)
{
    atomic_store(word, value);
    sys_futex(word, FUTEX_WAKE_BITSET, INT32_MAX, NULL, NULL, bit_for(value));
}
