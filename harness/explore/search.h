/* Looks for a failing schedule of the active scenario. */
#ifndef HARNESS_EXPLORE_SEARCH_H
#define HARNESS_EXPLORE_SEARCH_H

#include "core/outcome.h"
#include "explore/schedule.h"

/* Each returns whether it found one. `budget` is in units of step_work. */

/* Every schedule in order of cost, visiting each state once. */
bool search_in_order(uint64_t budget, struct coverage *coverage, struct schedule *failing);

/* Whether that search has stored as many states as it may. */
bool search_memory_is_full(void);

/* Schedules at random, from a fixed seed. */
bool search_at_random(uint64_t budget, struct coverage *coverage, struct schedule *failing);

#endif
