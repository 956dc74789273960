/* Watches one run from outside its processes, until it ends or there is evidence against it. */
#ifndef HARNESS_STRESS_SUPERVISE_H
#define HARNESS_STRESS_SUPERVISE_H

#include "stress/control.h"

enum run_result {
    RUN_PASSED,
    RUN_FAILED,    /* the outcome has the finding and the trace */
    RUN_ABANDONED, /* the outcome has the reason, as for an error */
    RUN_ERROR,
};

/* The hosts must be started afresh after any result but a pass. */
enum run_result supervise_run(const struct plan *plan, struct outcome *outcome);

#endif
