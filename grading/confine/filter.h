/* seccomp filters, made by libseccomp in the parent and installed after fork(). */
#ifndef GRADING_CONFINE_FILTER_H
#define GRADING_CONFINE_FILTER_H

#include <linux/filter.h>
#include <stdbool.h>

enum filter_kind {
    FILTER_COMPILER,
    FILTER_TEST,
    FILTER_SIGNALS, /* hands each call that sends a signal to a listener */
    FILTER_KINDS,
};

/* Made on first use, and kept. Safe on any thread. */
const struct sock_fprog *filter_program(enum filter_kind kind);

/* Safe after fork(). */
bool filter_install(const struct sock_fprog *program);

/* Filters the caller, to see whether that can be done. */
bool filter_try(void);

#endif
