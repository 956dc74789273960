/*
 * futex_waitv, and a stand-in for it under a valgrind that predates the call. The stand-in serves
 * memcheck and helgrind only: a grade never rests on it.
 */
#ifndef HARNESS_STRESS_WAITV_H
#define HARNESS_STRESS_WAITV_H

#include "core/futex_abi.h"
#include "stress/control.h"

extern bool waitv_is_imitated;

/* Returns the index of the word that was woken, or minus the errno. */
int64_t waitv_imitate(const struct operation *operation, const struct timespec *timeout);

/* After a futex call with this result: wakes imitated waiters too, and returns the new result. */
int64_t waitv_pass_on_wake(const struct operation *operation, int64_t result);

#endif
