/* Whether a student's result can go into the gradebook as it is. */
#ifndef GRADING_STANDING_H
#define GRADING_STANDING_H

#include "util/strings.h"
#include "util/tree.h"

enum standing {
    STANDING_GRADED,
    STANDING_CHECK, /* graded, but something was refused or no work was found */
    STANDING_ERROR, /* the grader failed, so there is no total */
};

/* Adds a sentence for each reason to look. */
enum standing standing_of(const json_t *result, struct strings *reasons);
const char *standing_name(enum standing standing);

#endif
