/* Digests of all that a grade depends on, as new text. They notice change; they are not secure. */
#ifndef GRADING_DIGEST_H
#define GRADING_DIGEST_H

#include "grade/grade.h"

/* What decides the points: tests, weights and options. The same on every machine. */
char *digest_rubric(const struct grade_request *request);

/* For each lab of the request: its rubric, and the programs that apply it on this machine. */
struct strings digest_graders(const struct grade_request *request);

/* One lab of one student, given the lab's entry in digest_graders(). */
char *digest_attempt(const char *grader, const struct source *source);

char *digest_strings(const struct strings *list);

#endif
