/* Turns what became of one lab into its part of the result: statuses and points. */
#ifndef GRADING_SCORE_H
#define GRADING_SCORE_H

#include "compile/compile.h"
#include "grade/grade.h"

struct attempt {
    const struct lab *lab;
    const struct source *source;
    struct compiled compiled; /* all zero if there was nothing to compile */
    json_t **records;         /* one for each of the lab's tests, if they ran */
};

/* Whether it was built, is more than the stub and keeps the rules. */
bool attempt_is_runnable(const struct attempt *attempt);

json_t *score_lab(const struct grade_request *request, const struct attempt *attempt);

#endif
