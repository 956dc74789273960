#include "stress/clock.h"

/* A solution may ask to sleep for centuries, again and again. */
#define LONGEST_LEAD (FARTHEST_TIME / 2)

static int64_t read_clock(clockid_t clock)
{
    struct timespec now;
    if (clock_gettime(clock, &now) != 0)
        clock_gettime(CLOCK_MONOTONIC, &now);
    return timespec_to_nanoseconds(&now);
}

int64_t real_now(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

void real_sleep(int64_t nanoseconds)
{
    const struct timespec time = timespec_from_nanoseconds(nanoseconds);
    nanosleep(&time, NULL);
}

int64_t tasks_now(clockid_t clock)
{
    const int64_t lead = atomic_load(&run->clock_lead);
    return read_clock(clock) + lead;
}

void skip_ahead_to(clockid_t clock, int64_t time)
{
    const int64_t distance = time - read_clock(clock);
    const int64_t needed = distance < LONGEST_LEAD ? distance : LONGEST_LEAD;
    int64_t lead = atomic_load(&run->clock_lead);

    while (lead < needed && !atomic_compare_exchange_weak(&run->clock_lead, &lead, needed))
        continue;
}
