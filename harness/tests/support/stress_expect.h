/* For the stress engine's own tests. */
#ifndef TESTS_STRESS_EXPECT_H
#define TESTS_STRESS_EXPECT_H

#include "stress/stress.h"

#include <futexlab/kunit.h>

/* Enough that a run which shows the fault is all but certain, however busy the machine is. */
enum {
    STRESS_MANY_RUNS = 2000,
    STRESS_SOME_RUNS = 40,
};

/* The outcome lasts until the next call. The books get the largest size. */
const struct outcome *stress_with(struct scenario scenario, uint64_t seed, uint32_t runs);

void expect_stress_passes(struct kunit *test, struct scenario scenario);

/* The message must hold `words`. */
const struct outcome *expect_stress_finds(struct kunit *test, struct scenario scenario,
                                          enum finding_kind kind, const char *words);

#endif
