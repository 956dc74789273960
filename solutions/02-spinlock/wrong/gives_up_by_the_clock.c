/*
 * Takes a holder for dead after a minute, and goes in.
 *
 * Finding: two-holders
 */
#include <stdatomic.h>
#include <stdint.h>
#include <time.h>

struct spin {
    _Atomic bool held;
};

const size_t spin_size = sizeof(struct spin);

void spin_init(struct spin *spin)
{
    atomic_init(&spin->held, false);
}

void spin_lock(struct spin *spin)
{
    struct timespec began;
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &began);
    while (atomic_exchange(&spin->held, true)) {
        clock_gettime(CLOCK_MONOTONIC, &now);
        if (now.tv_sec > began.tv_sec + 60)
            return;
    }
}

bool spin_trylock(struct spin *spin)
{
    return !atomic_exchange(&spin->held, true);
}

void spin_unlock(struct spin *spin)
{
    atomic_store(&spin->held, false);
}
