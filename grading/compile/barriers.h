/* Whether the hooks see everything that keeps the compiler from moving a solution's stores. */
#ifndef GRADING_COMPILE_BARRIERS_H
#define GRADING_COMPILE_BARRIERS_H

#include <stdbool.h>

/* Takes the preprocessor's output. Where in doubt it says no, which only makes the search milder.
 */
bool barriers_are_visible(const char *preprocessed);

#endif
