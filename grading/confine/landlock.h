/* Landlock: the files that a job may open and, on newer kernels, the processes it may signal. */
#ifndef GRADING_CONFINE_LANDLOCK_H
#define GRADING_CONFINE_LANDLOCK_H

#include "util/strings.h"

enum {
    LANDLOCK_WITH_SCOPES = 6
};

int landlock_version(void);

/* A descriptor for these rules, or -1. Missing paths are left out. `writable` may be NULL. */
int landlock_prepare(int version, const struct strings *readable, const char *writable);

/* Safe after fork(). */
bool landlock_enter(int rules);

/* Confines the caller, to see whether that can be done. */
bool landlock_try(void);

#endif
