/* What every writer and command must read alike from a result. */
#ifndef GRADING_REPORT_RESULT_H
#define GRADING_REPORT_RESULT_H

#include "util/tree.h"

/* The printf() conversion for points. Plain %g would round a large total. */
#define POINTS "%.10g"

/* New text, such as "7.5/10", for a result, a lab or a test. */
char *result_score(const json_t *scored);

/* The test whose finding the reader should mend first, or NULL. */
const json_t *result_first_failure(const json_t *lab);

/* New text: what the engines covered in the tests that passed, and never more. Or NULL. */
char *result_coverage(const json_t *result);

#endif
