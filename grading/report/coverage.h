/* Says in a sentence what the engines covered, and never more than they did. */
#ifndef GRADING_REPORT_COVERAGE_H
#define GRADING_REPORT_COVERAGE_H

#include "util/strings.h"
#include "util/tree.h"

struct covered {
    unsigned complete; /* scenarios of which the explorer tried all schedules */
    unsigned bounded;  /* those of which it tried all up to a number of preemptions */
    unsigned sampled;  /* the rest */
    int least_bound;
    unsigned stressed; /* scenarios that ran on the real kernel */
};

/* Counts the tests of the lab that passed. */
void covered_add_lab(struct covered *covered, const json_t *lab);

/* NULL if nothing was covered. */
char *covered_describe(const struct covered *covered);

#endif
