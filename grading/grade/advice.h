/* What the report tells the reader to do: commands to type, and the next step. */
#ifndef GRADING_ADVICE_H
#define GRADING_ADVICE_H

#include "grade/grade.h"

/*
 * A shell command for `verb` on this lab of the request's submission: `make VERB LAB=...` where
 * that works, else `futexlab VERB --lab ...`. `options` holds names and values by turns, or is
 * NULL.
 */
char *advice_command(const struct grade_request *request, const char *verb, const struct lab *lab,
                     const struct strings *options);

/* The command that replays a schedule on that scenario of the test, counted from 1. */
char *advice_replay(const struct grade_request *request, const struct lab *lab, const char *test,
                    unsigned scenario, const char *schedule);

/* Adds `file`, `source` and `replay` to a finding or an execution of that test. */
void advice_complete_finding(const struct grade_request *request, const struct lab *lab,
                             const char *test, const struct source *source, json_t *finding);

/* Sets the result's `next`. */
void advice_add_next(const struct grade_request *request, json_t *result);

#endif
