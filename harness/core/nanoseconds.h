/* Times as plain nanoseconds. */
#ifndef HARNESS_NANOSECONDS_H
#define HARNESS_NANOSECONDS_H

#include <stdbool.h>
#include <stdint.h>
#include <time.h>

#define MICROSECOND INT64_C(1000)
#define MILLISECOND INT64_C(1000000)
#define NANOSECONDS_PER_SECOND INT64_C(1000000000)

/* Over a century, yet small enough to add to a clock. */
#define FARTHEST_TIME (INT64_MAX / 2)

static inline bool timespec_is_valid(const struct timespec *time)
{
    return time->tv_sec >= 0 && time->tv_nsec >= 0 && time->tv_nsec < NANOSECONDS_PER_SECOND;
}

static inline int64_t timespec_to_nanoseconds(const struct timespec *time)
{
    if (time->tv_sec >= FARTHEST_TIME / NANOSECONDS_PER_SECOND)
        return FARTHEST_TIME;
    return time->tv_sec * NANOSECONDS_PER_SECOND + time->tv_nsec;
}

static inline struct timespec timespec_from_nanoseconds(int64_t nanoseconds)
{
    return (struct timespec){nanoseconds / NANOSECONDS_PER_SECOND,
                             nanoseconds % NANOSECONDS_PER_SECOND};
}

#endif
