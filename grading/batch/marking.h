/* Grades one student of a class into the store. */
#ifndef GRADING_MARKING_H
#define GRADING_MARKING_H

#include "batch/roster.h"
#include "grade/grade.h"

struct marking {
    struct grade_request request;
    struct strings graders; /* from digest_graders() */
    struct roster roster;
    const char *output;
};

/* Keeps each stored lab whose inputs are unchanged. Returns whether any had to be graded. */
bool mark_student(const struct marking *marking, const struct student *student);

/* Stores a result in which every lab is the grader's error. */
void mark_failure(const struct marking *marking, const struct student *student, const char *cause);

#endif
