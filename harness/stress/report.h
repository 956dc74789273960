/* Puts the end of a run into words. The trace comes first: the findings take their lines from it.
 */
#ifndef HARNESS_STRESS_REPORT_H
#define HARNESS_STRESS_REPORT_H

#include "stress/standstill.h"

/* The last operations, and where each task stands. */
void report_trace(struct trace *trace, uint32_t spinning);

/* What a task itself reported. */
void report_failure(struct outcome *outcome);

/* Returns false if none of these sleepers is inside a timed call. */
bool report_oversleeping(struct outcome *outcome, uint32_t sleepers);
void report_hang(struct outcome *outcome, const struct snapshot *snapshot, bool wakeup_was_lost);

bool report_is_livelock(const struct standstill *standstill);
void report_standstill(struct outcome *outcome, const struct standstill *standstill);

#endif
