/* Building a solution for gcov, and reading what ran. */
#ifndef GRADING_TOOLS_GCOV_H
#define GRADING_TOOLS_GCOV_H

#include "tools/workpiece.h"

/* The gcov that belongs to the course's compiler: gcov-12 for gcc-12. */
char *gcov_program(const struct course *course);

struct compiled gcov_build(const struct workpiece *piece);

/* The solution's entry in gcov's JSON, with its `lines` and `functions`. */
json_t *gcov_read(const struct workpiece *piece, const struct compiled *compiled);

/* How often a line ran or a branch was taken. */
long long gcov_count(const json_t *item, const char *key);

/* Appends that entry in lcov's format, for a source file at `path`. */
void gcov_append_tracefile(char **tracefile, const json_t *file, const char *path);

#endif
