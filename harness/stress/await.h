/*
 * Holding a task until the scenario's condition is true. Any task can see that a tally or a gate is
 * ready. That another task sleeps takes evidence, so only the supervisor ends those waits.
 */
#ifndef HARNESS_STRESS_AWAIT_H
#define HARNESS_STRESS_AWAIT_H

#include "stress/control.h"

void await_perform(const struct operation *operation);

/* Lets go each task whose tally or gate is ready. Returns whether there was one. */
bool await_release_ready(void);

/* Lets the task go if its status is still this one. */
void await_release(uint32_t task, uint32_t status);

/* For a task that has just ceased to be active. */
void await_call_supervisor_if_all_rest(void);

#endif
