/*
 * As many sleepers as a scenario can have, to catch a "wake all" that asks for only a few. A call
 * that asks for five or more cannot be faulted: a right answer may wake in batches of that size.
 */
#ifndef LABS_COMMON_CROWD_H
#define LABS_COMMON_CROWD_H

#include <futexlab/scenario.h>

enum {
    CROWD_SIZE = SCENARIO_MAX_TASKS - 1
};

/* Until the task before this one sleeps. The first task only pauses. */
void await_place_in_queue(void);

/*
 * Takes a scenario with two roles, a sleeper and a waker, and gives the first to CROWD_SIZE tasks.
 * Each starts once the one before it sleeps, which keeps the search small. Run the result before
 * gathering another crowd.
 */
struct scenario crowd_gather(struct scenario scenario);

#endif
