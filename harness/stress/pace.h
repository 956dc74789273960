/*
 * Seeded delays between a task's steps. In most runs a task is delayed until it has the turn, so
 * that rare orders come up as often on one busy core as on many idle ones. A delay always ends:
 * whoever waits too long for the turn takes it.
 */
#ifndef HARNESS_STRESS_PACE_H
#define HARNESS_STRESS_PACE_H

#include "stress/control.h"

/* By the main task, before the others start. */
void pace_deal_priorities(uint32_t tasks);

void pace_begin(void);

/* Before each step. `willing` is a pause or a yield, where a delay is likelier. */
void pace_step(bool willing);

/* Around a wait of any kind. The state has changed already. */
void pace_leave(bool to_sleep);
void pace_resume(void);

/* Around a wake, so that those woken compete for the very next step. */
uint32_t pace_before_wake(void);
void pace_after_wake(uint32_t before, uint32_t woken);

#endif
