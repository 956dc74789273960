/* Spreads work over the cores that this process may really use. */
#ifndef GRADING_PARALLEL_H
#define GRADING_PARALLEL_H

#include <stddef.h>

/* By the affinity mask and the cgroup's CPU quota. At least 1. */
unsigned usable_cores(void);

/* Calls work(0..count-1), in that order, on up to `jobs` threads. 0 jobs is usable_cores(). */
void parallel_for(size_t count, unsigned jobs, void (*work)(size_t index, void *context),
                  void *context);

#endif
