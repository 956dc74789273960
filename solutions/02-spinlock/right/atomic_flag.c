/*
 * Uses atomic_flag, the one type that C11 promises to be lock-free, and yields between tries.
 */
#include <sched.h>
#include <stdatomic.h>

struct spin {
    atomic_flag held;
};

const size_t spin_size = sizeof(struct spin);

void spin_init(struct spin *spin)
{
    atomic_flag_clear(&spin->held);
}

void spin_lock(struct spin *spin)
{
    while (atomic_flag_test_and_set(&spin->held))
        sched_yield();
}

bool spin_trylock(struct spin *spin)
{
    return !atomic_flag_test_and_set(&spin->held);
}

void spin_unlock(struct spin *spin)
{
    atomic_flag_clear(&spin->held);
}
