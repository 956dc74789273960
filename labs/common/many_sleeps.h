/*
 * For a scenario in which one task has to sleep again and again, to catch a count of waiters that
 * leaks until it wraps. Run it on the explorer alone, with the tasks in lockstep.
 */
#ifndef LABS_COMMON_MANY_SLEEPS_H
#define LABS_COMMON_MANY_SLEEPS_H

enum {
    MANY_SLEEPS = 260, /* more than a byte can count */
    MANY_SLEEPS_BUDGET = 100 * MANY_SLEEPS,
};

#endif
