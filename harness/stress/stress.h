/* The stress engine: runs a scenario many times on real threads, processes and futexes. */
#ifndef HARNESS_STRESS_H
#define HARNESS_STRESS_H

#include "core/outcome.h"

struct stress_options {
    uint64_t seed;
    uint32_t runs; /* 0 for the default */
};

void stress_run(const struct scenario *scenario, const struct stress_options *options,
                struct outcome *outcome);

#endif
