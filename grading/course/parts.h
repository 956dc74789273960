/* The parts that course_load() is made of. */
#ifndef GRADING_COURSE_PARTS_H
#define GRADING_COURSE_PARTS_H

#include "course/course.h"

/* Sets root, solutions, build, work and installed. */
void course_locate(struct course *course);

/* Sets the compiler, the launcher, the solution's flags and its imports. */
void course_read_toolchain(struct course *course);

/* Sets the title, and each lab's weight and whether it is chosen. */
void course_read_settings(struct course *course);

/* Reads ROOT/labs/ID/lab.ini. */
struct lab lab_read(const struct course *course, const char *id);
void lab_free(struct lab *lab);

/* "01 waitwake, 02 spinlock, ..." */
char *course_name_labs(const struct course *course);

#endif
