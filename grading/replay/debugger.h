#ifndef GRADING_DEBUGGER_H
#define GRADING_DEBUGGER_H

#include "grade/runner.h"

/* Runs the request under gdb, which stops in the student's line as each step takes effect. */
enum exit_status debug_replay(const struct run_request *request, const json_t *execution);

#endif
