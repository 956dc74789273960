/* The explore engine: runs a scenario's schedules on a model of the kernel and of C11 memory. */
#ifndef HARNESS_EXPLORE_H
#define HARNESS_EXPLORE_H

#include "core/outcome.h"

/* Searches, cheapest schedules first. The outcome is the same on every run. */
void explore_search(const struct scenario *scenario, struct outcome *outcome);

/* Runs one schedule, then lets the tasks finish with no further preemption. */
void explore_replay(const struct scenario *scenario, const char *schedule, struct outcome *outcome);

/* Runs one schedule and stops there. Fills the outcome's view as well. */
void explore_view(const struct scenario *scenario, const char *schedule, struct outcome *outcome);

/* For a debugger's breakpoint: explore_replay() calls it before each step of the schedule. */
void explore_before_step(uint32_t number, const char *task);

#endif
