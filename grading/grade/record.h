/* Reads what a runner left behind. It ran a student's code, so nothing in it is taken on trust. */
#ifndef GRADING_RECORD_H
#define GRADING_RECORD_H

#include "grade/runner.h"
#include "process/spawn.h"

/* The record as run_test() returns it. */
json_t *record_read(const struct run_request *request, const struct spawn_result *result);

#endif
