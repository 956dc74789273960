/*
 * One byte, the old __sync builtins, and a wait between tries that doubles up to a limit.
 */
#include <stdbool.h>
#include <stddef.h>

struct spin {
    char held;
};

const size_t spin_size = sizeof(struct spin);

void spin_init(struct spin *spin)
{
    spin->held = 0;
}

bool spin_trylock(struct spin *spin)
{
    return __sync_lock_test_and_set(&spin->held, 1) == 0;
}

void spin_lock(struct spin *spin)
{
    for (int delay = 1; !spin_trylock(spin); delay = delay < 64 ? 2 * delay : delay) {
        for (int i = 0; i < delay; i++)
            __asm__ volatile("" ::: "memory");
    }
}

void spin_unlock(struct spin *spin)
{
    __sync_lock_release(&spin->held);
}
