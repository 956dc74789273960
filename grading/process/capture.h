/* Collects what a child writes. Only spawn() uses it. */
#ifndef GRADING_CAPTURE_H
#define GRADING_CAPTURE_H

#include "process/spawn.h"

#include <sys/types.h>

/*
 * Reads two non-blocking pipes until the child ends, floods them or, unless it may idle, stalls.
 * The child is not reaped, so SPAWN_EXITED stands for any end of its own.
 */
struct spawn_result capture(pid_t child, int output, int record, bool may_idle);

#endif
