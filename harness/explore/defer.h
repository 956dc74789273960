/*
 * A compiler may move a plain store down past other accesses, as far as the next barrier. No other
 * task can tell without a race, but the kernel can, if it reads a robust list when the task is
 * killed. So the store is made at once, and undone if the task dies short of the barrier.
 */
#ifndef HARNESS_EXPLORE_DEFER_H
#define HARNESS_EXPLORE_DEFER_H

#include "explore/world.h"

/* Call just before the task's pending plain store. */
void defer_offer(struct task *task);

/* Whether the task's deferred store may not be moved past its pending operation. */
bool defer_is_due(const struct task *task);

/* The step in which a store that is due counts as made. */
void defer_complete(struct task *task);

/* Call when the task is killed. */
void defer_lose(struct task *task);

static inline bool has_deferred(const struct task *task)
{
    return task->context.deferred != NULL;
}

#endif
