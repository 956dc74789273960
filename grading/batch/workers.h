/* Grades each student in a process of its own, so that no failure and no memory carries over. */
#ifndef GRADING_WORKERS_H
#define GRADING_WORKERS_H

#include "batch/marking.h"

/* Shows progress on standard error. Returns how many students' stored results still held. */
size_t workers_mark(const struct marking *marking, const struct student *students, size_t count);

#endif
