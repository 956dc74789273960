/* Spreads work over the cores that this process may really use. */
#ifndef GRADING_PARALLEL_H
#define GRADING_PARALLEL_H

#include <stddef.h>

/* `jobs`, or for 0 enough to keep busy the cores that the affinity mask and the cgroup allow. */
unsigned jobs_or_default(unsigned jobs);

/* Calls work(0..count-1), in that order, on up to jobs_or_default(jobs) threads. */
void parallel_for(size_t count, unsigned jobs, void (*work)(size_t index, void *context),
                  void *context);

#endif
