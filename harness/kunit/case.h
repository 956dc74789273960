/* How checks and scenarios tell the running case what happened. */
#ifndef HARNESS_KUNIT_CASE_H
#define HARNESS_KUNIT_CASE_H

#include "kunit/run.h"

static inline struct case_report *case_of(struct kunit *test)
{
    return (struct case_report *)test;
}

/* Prints the finding and fails the case. Returns whether it is the first, which is kept. */
bool case_add_finding(struct case_report *report, const struct finding *finding);

/* The same for a finding with no place in the solution. */
void case_fail(struct case_report *report, enum finding_kind kind, const char *message);

/* Gives the case this status and reason, unless it already has a worse one. */
void case_conclude(struct case_report *report, enum case_status status, const char *reason);

/* Once the case's body has returned: concludes if it had no scenario to run. */
void case_review_scenarios(struct case_report *report);

#endif
