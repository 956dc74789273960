/* One lab of a result tree. */
#ifndef GRADING_LAB_RESULT_H
#define GRADING_LAB_RESULT_H

#include "course/course.h"
#include "util/tree.h"

/* NULL if the result, which may be NULL, does not have it. */
json_t *lab_result_find(const json_t *result, const struct lab *lab);

/* A new one with the status `error`. */
json_t *lab_result_error(const struct lab *lab, const char *message);

/* The grader or the machine failed, so its 0 is not the student's. */
bool lab_has_no_score(const json_t *lab);

#endif
