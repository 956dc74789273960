/* Which paths a job may read, and which another user can. */
#ifndef GRADING_CONFINE_PATHS_H
#define GRADING_CONFINE_PATHS_H

#include "util/strings.h"

/* The real paths of the system's programs, libraries and headers. */
struct strings system_roots(void);

/* Adds the folders of the toolchain that `program` belongs to, wherever that is installed. */
void add_toolchain_roots(struct strings *roots, const char *program);

/* Adds the real path, if there is one. */
void add_real_path(struct strings *paths, const char *path);

/* The real path of the program that execvp() would start, or NULL. */
char *program_locate(const char *program);

bool path_is_within(const char *path, const struct strings *roots);

/* Whether any user can read this file, or enter this folder. */
bool path_is_reachable(const char *path);

#endif
