/* Runs every schedule from a fresh start: no saved states, no pruning, nothing left out. */
#ifndef TESTS_EXPLORE_BRUTE_FORCE_H
#define TESTS_EXPLORE_BRUTE_FORCE_H

#include <futexlab/scenario.h>

struct brute_force {
    uint64_t schedules;
    uint64_t failures;
    bool finished; /* within `most_schedules` */
};

struct brute_force brute_force(const struct scenario *scenario, uint64_t most_schedules);

#endif
