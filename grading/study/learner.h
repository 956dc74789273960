/* What the self-study commands need to know about the learner's work. */
#ifndef GRADING_LEARNER_H
#define GRADING_LEARNER_H

#include "grade/grade.h"

/* The folder or file that holds the work. */
char *learner_work_path(const struct grade_request *request);

/* The lab that --lab names; else the one changed last; else the first. */
const struct lab *learner_current_lab(const struct grade_request *request,
                                      const struct arguments *arguments);

/* The result for one lab. The caller owns the reference. */
json_t *learner_grade(const struct grade_request *request, const struct lab *lab);

#endif
