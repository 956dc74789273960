/*
 * Keeps a job's signals within its process group where neither Landlock nor another uid can: the
 * kernel holds each call that sends one until a thread of the grader has looked at the receiver.
 */
#ifndef GRADING_CONFINE_SIGNALS_H
#define GRADING_CONFINE_SIGNALS_H

#include <stdbool.h>

struct supervisor;

/* NULL, with errno set, if it cannot start. */
struct supervisor *supervisor_start(void);

/* In the job, after fork() and before its other filter. */
bool supervisor_attach(const struct supervisor *supervisor);

/* NULL is allowed. */
void supervisor_stop(struct supervisor *supervisor);

/* Filters the caller, to see whether the kernel can do this. */
bool signals_try(void);

#endif
