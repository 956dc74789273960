/* Starts futexlab-run once and reads its record, as docs/records.md describes it. */
#ifndef GRADING_RUNNER_H
#define GRADING_RUNNER_H

#include "compile/compile.h"
#include "util/tree.h"

#include <stdint.h>

/* Leave a field zero for the runner's default. */
struct run_request {
    const struct course *course;
    const struct lab *lab;
    const struct compiled *compiled;
    const char *test;
    const char *engine; /* "both", "explore" or "stress" */
    uint64_t seed;
    unsigned runs;
    unsigned scenario;
    const char *schedule;
    bool view;
    const struct strings *tool;        /* words before the runner: valgrind, gdb --args... */
    const struct strings *options;     /* more options for the runner */
    const struct strings *environment; /* more NAME=value */
    bool unconfined;                   /* runs in compiled->folder; so does any tool */
    bool interactive;                  /* for gdb: the record is then empty */
};

/*
 * Always returns a record. If the process ends without one, the record says why: a `crash`
 * finding, or the status `error`. `output` is added if the process printed anything but KTAP.
 */
json_t *run_test(const struct run_request *request);

/* An array with the record that --list gives for each case. Sets `problem` to NULL or new text. */
json_t *run_describe_tests(const struct run_request *request, char **problem);

/* Adds the names of the lab's cases. Returns NULL, or new text that says why it could not. */
char *run_list_tests(const struct run_request *request, struct strings *names);

#endif
