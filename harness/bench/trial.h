/* One measurement of one lock, in a process of its own so that a wrong lock spoils nothing else. */
#ifndef HARNESS_BENCH_TRIAL_H
#define HARNESS_BENCH_TRIAL_H

#include "bench/lock.h"

#include <stdint.h>

struct trial {
    const struct lock *lock;
    uint32_t threads;
    uint32_t work_inside; /* dependent multiplications */
    uint32_t work_outside;
    uint32_t milliseconds;
    bool counts_calls;
};

/* Each figure is for one lock and unlock, over all threads. */
struct figures {
    enum trial_end {
        TRIAL_CRASHED,
        TRIAL_HUNG,
        TRIAL_LOST_UPDATES,
        TRIAL_FINISHED,
    } end;
    double nanoseconds;
    double switches;
    double system_calls; /* below 0 if they were not counted */
};

struct figures trial_run(const struct trial *trial);

#endif
