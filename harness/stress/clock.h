/*
 * The tasks' clock is the real one plus a lead that all of them share. The lead is zero until the
 * engine skips ahead, to spare a long nap or to let a deadline pass at an awkward moment.
 */
#ifndef HARNESS_STRESS_CLOCK_H
#define HARNESS_STRESS_CLOCK_H

#include "stress/control.h"

int64_t real_now(void);
void real_sleep(int64_t nanoseconds);

int64_t tasks_now(clockid_t clock);

/* Makes sure that `clock` shows at least `time`. */
void skip_ahead_to(clockid_t clock, int64_t time);

#endif
