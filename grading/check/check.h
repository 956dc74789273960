/* The course check. Each function adds a sentence to `faults` for each thing that is wrong. */
#ifndef GRADING_CHECK_H
#define GRADING_CHECK_H

#include "course/course.h"

typedef void course_check(const struct course *course, const struct lab *lab, const char *path,
                          struct strings *faults);

/* Its two folders are complete and its lab.ini makes sense. `path` is its folder of solutions. */
course_check check_folders;

/* The stub at `path` is not started, and lab.ini has the tests that the runner lists. */
course_check check_starter;

/* The same stub, with empty bodies, passes no safety test. */
course_check check_empty_bodies;

/* It gets full marks on both engines, with no warning. */
course_check check_right_answer;

/* The explorer alone gives it the finding that its opening comment names. */
course_check check_wrong_answer;

/* Adds the paths of the C files in a folder. */
void check_list_answers(const char *folder, struct strings *paths);

#endif
