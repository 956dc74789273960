/* Saves and restores executions. Equal parts are stored once, so equal states have equal ids. */
#ifndef HARNESS_EXPLORE_STATE_H
#define HARNESS_EXPLORE_STATE_H

#include "explore/world.h"

struct state {
    uint32_t tasks[SCENARIO_MAX_TASKS];
    uint32_t shared; /* the world, the kernel's queue, the facts and memory */
};

/* Forgets all saved states. Call it after each step_start() whose states are to be saved. */
void state_reset(void);

struct state state_save(void);

/* Puts the execution back. The census is not taken. */
void state_load(const struct state *state);

bool states_equal(const struct state *left, const struct state *right);

/* Equal for equal states, and stores nothing. */
uint64_t state_hash(void);
uint64_t state_hash_solution_memory(void);

size_t state_bytes_stored(void);
size_t state_last_size(void); /* of what the last save had to look at */

#endif
