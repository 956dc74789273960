/* Which layers of confinement this machine offers. docs/confinement.md says what each stops. */
#ifndef GRADING_CONFINE_H
#define GRADING_CONFINE_H

#include "util/strings.h"

#include <jansson.h>

/* Resource limits and the checks on the compiler's output need nothing of the machine. */
struct layers {
    bool seccomp;
    int landlock; /* the kernel's version of it; 0 for none */
    bool uid;     /* each job runs as a user of its own */
    bool signals; /* a job can signal only its own processes */
};

/* Tries each layer once, in a child. Safe on any thread. */
struct layers confinement_layers(void);

/* For a job that could not have a user of its own: no later one does, and reports say so. */
void confinement_give_up_uid(void);

/* {"layers": ["rlimits", "seccomp", "landlock", "uid", "signals"], "landlock_version": N} */
json_t *confinement_report(void);

/*
 * NULL if a submission is fully confined, and cannot read `secrets`, which are paths and may be
 * NULL. Else new text, with a line for each thing that it could do and how to prevent it.
 */
char *confinement_gaps(const struct strings *secrets);

#endif
