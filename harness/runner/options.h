/* The command line of futexlab-run. */
#ifndef HARNESS_RUNNER_OPTIONS_H
#define HARNESS_RUNNER_OPTIONS_H

#include "kunit/run.h"

enum exit_status {
    EXIT_PASSED,
    EXIT_FAILED,
    EXIT_USAGE,
    EXIT_BROKEN,
};

struct runner_options {
    const char *solution;
    const char *tests;
    int record_fd; /* -1 for none */
    bool shows_barriers;
    struct run_options run;
};

/* Exits with a message if the command line is wrong. */
struct runner_options runner_options_parse(int argc, char **argv);

#endif
