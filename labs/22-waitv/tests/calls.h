/* The events' calls, each checked against what plain flags would do. */
#ifndef WAITV_CALLS_H
#define WAITV_CALLS_H

#include <futexlab/history.h>

/* A choice of events. A wait lists them in this order, unless it is told to go BACKWARDS. */
enum {
    X = 1 << 0,
    Y = 1 << 1,
    Z = 1 << 2,
    BACKWARDS = 1 << 3,
};

enum {
    EVENTS = 3
};

struct books {
    struct history history;
    struct datum messages[EVENTS];
    struct gate received;
    bool setting[SCENARIO_MAX_TASKS];
    uint32_t woken[SCENARIO_MAX_TASKS]; /* by the set under way, if an observer counts */
};

/* Creates X, Y and Z in slots 0 to 2. */
void setup_events(void *shared);

/* Sets each chosen event, in order. */
void sets(void *shared, uint32_t events);

/* Each returns the event that it took: X, Y, Z, or 0 after a time-out. */
uint32_t checked_wait(struct books *books, uint32_t events);
uint32_t checked_timed_wait(struct books *books, uint32_t events, enum patience patience);

/* A role: whenever all is quiet, checks that the sleepers are right to sleep, and frees one. */
void frees_the_rest(void *shared, uint32_t unused);

#endif
