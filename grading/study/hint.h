/* Hints fitted to what is wrong now, one more at each request. */
#ifndef GRADING_HINT_H
#define GRADING_HINT_H

#include "report/page.h"
#include "study/learner.h"

/* Shows the hints up to `level`, or with 0, one more than last time. Returns if there are more. */
bool hint_show(const struct page *page, const struct grade_request *request, const struct lab *lab,
               const json_t *lab_result, size_t level);

/* The lab's hints start again from the first. */
void hint_forget(const struct grade_request *request, const struct lab *lab);

#endif
