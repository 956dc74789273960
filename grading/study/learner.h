/* What the self-study commands need to know about the learner's work. */
#ifndef GRADING_LEARNER_H
#define GRADING_LEARNER_H

#include "grade/advice.h"

/* The folder or file that holds the work. */
char *learner_work_path(const struct grade_request *request);

/* The lab's stub as it was handed out. Exits with a message if the course lacks it. */
char *learner_starter(const struct lab *lab);

/* The lab that --lab names; else the one changed last; else the first. */
const struct lab *learner_current_lab(const struct grade_request *request,
                                      const struct arguments *arguments);

/* The result for one lab. The caller owns the reference. */
json_t *learner_grade(const struct grade_request *request, const struct lab *lab);

/* The first test of a lab's result that has a finding, or NULL. */
const json_t *learner_first_failure(const json_t *lab_result);

#endif
