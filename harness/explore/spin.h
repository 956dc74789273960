/*
 * Spin loops. A task that repeats an operation which changed nothing, on memory that has not
 * changed, runs on within one step until it does something new. So a bounded spinner reaches its
 * sleeping path, and an endless one is recognised.
 */
#ifndef HARNESS_EXPLORE_SPIN_H
#define HARNESS_EXPLORE_SPIN_H

#include "explore/world.h"

enum spin_verdict {
    SPIN_GO_ON,
    SPIN_SKIPPED, /* the task has been moved to the loop's end, known from an earlier run */
    SPIN_STUCK,   /* it is now TASK_SPINNING */
};

extern bool spin_was_collapsed; /* at any time since spin_reset() */

/* Forgets the loops of earlier searches. */
void spin_reset(void);

/* Identifies the pending operation together with the value that it would find. */
uint32_t spin_signature(const struct task *task);

bool spin_is_repeat(const struct task *task, uint32_t signature);
void spin_remember(struct task *task, uint32_t signature);
void spin_forget(struct task *task);

/* A step begins with a repeat. A `thorough` run goes on to the limits in core/task.h. */
void spin_begin(bool thorough);

/* Before each further repeat. */
enum spin_verdict spin_lap(struct task *task);

/* Before anything in the step other than a repeat or a read, and at its end. */
void spin_interrupt(struct task *task);

uint64_t spin_laps(void);

/* ---- Deep in a long loop, repeats are answered on the task's own stack, which is far faster ----
 */

extern uint32_t spin_echo_count; /* 0 outside such a loop */

/* After an operation of the loop that changed nothing. */
void spin_teach_echo(const struct operation *operation, uint64_t value);

/* Returns false if task_operation must go to the model after all. */
bool spin_echo(uint64_t *value);

#endif
