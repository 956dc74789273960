/* What can happen next in the current state, and whether that state is itself a fault. */
#ifndef HARNESS_EXPLORE_CENSUS_H
#define HARNESS_EXPLORE_CENSUS_H

#include "explore/move.h"
#include "explore/world.h"

/* Each is a set of tasks. */
struct census {
    uint32_t living;
    uint32_t runnable;
    uint32_t owed_a_turn; /* an endless loop that leaves one of these out proves nothing */
    uint32_t timing_out;  /* asleep, with a time-out that is a way forward */
    uint32_t napping;
};

extern struct census census;

/* The tasks that are part of the way through a call and could go on with it. */
uint32_t census_running_calls(void);

void census_take(void);

/* After census_take(), within a step: fails it on a hang, a busy wait or an overlong sleep. */
void census_judge(void);

/* ---- What may befall a task (faults.c) ---- */

enum {
    MAX_FAULT_MOVES = 8 * SCENARIO_MAX_TASKS,
};

/* After census_take(). Returns how many there are. */
uint32_t faults_list(struct move moves[MAX_FAULT_MOVES]);

/* Within a step, with the move's task current. */
void faults_inflict(struct move move);

/* After census_take(). A move's choice within its step may still turn out not to arise. */
bool move_is_possible(struct move move);

#endif
