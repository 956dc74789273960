/* How much memory, disk and how many processes a job may take. */
#ifndef GRADING_CONFINE_RESOURCES_H
#define GRADING_CONFINE_RESOURCES_H

#include <stdbool.h>
#include <sys/resource.h>

enum {
    JOB_MAX_DATA_MIB = 512,
    JOB_MAX_FILE_MIB = 32,
};

struct resources {
    rlim_t tasks;
};

struct resources resources_for(bool own_user);

/* Safe after fork(). */
void volunteer_for_oom_kill(void);

/* Lowers the caller's limits. Safe after fork(). */
void resources_apply(const struct resources *resources);

#endif
