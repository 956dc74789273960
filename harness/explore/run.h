/* How far a task runs in one step. */
#ifndef HARNESS_EXPLORE_RUN_H
#define HARNESS_EXPLORE_RUN_H

#include "explore/world.h"

enum {
    RESUMES_PER_UNIT_OF_WORK = 8,
};

extern uint64_t run_resumes; /* how often a task has been switched to */

/* Adds to run_resumes, and their share to step_work. */
void run_count_resumes(uint32_t count);

/* Makes a task the current one, in its own process. */
struct task *run_select(uint32_t index);

/* Runs the current task from its start up to its first operation. */
void run_to_first_operation(struct task *task);

/* Runs the current task through one operation that others can see, and up to the next. */
void run_step(struct task *task);

#endif
