/* How far a task runs in one step. */
#ifndef HARNESS_EXPLORE_RUN_H
#define HARNESS_EXPLORE_RUN_H

#include "explore/world.h"

/* Makes a task the current one, in its own process. */
struct task *run_select(uint32_t index);

/* Runs the current task from its start up to its first operation. */
void run_to_first_operation(struct task *task);

/* Runs the current task through one operation that others can see, and up to the next. */
void run_step(struct task *task);

#endif
