/* Puts the cause of step_failure into a sentence, from the record of its replay. */
#ifndef HARNESS_EXPLORE_EXPLAIN_H
#define HARNESS_EXPLORE_EXPLAIN_H

#include "core/trace.h"

/* After a recorded playback, and report_rows(). */
void explain_failure(struct outcome *outcome);

/* Tells a lost wakeup from a deadlock, by waking each sleeper to see whether it would go on. */
void explain_hang_kind(void);

void explain_lost_wakeup(struct finding *finding, const struct trace *trace);
void explain_deadlock(struct finding *finding);
void explain_race(struct finding *finding);

#define TELL(finding, ...) text_append((finding)->message, sizeof(finding)->message, __VA_ARGS__)
#define ASK(finding, ...) text_append((finding)->question, sizeof(finding)->question, __VA_ARGS__)

#endif
