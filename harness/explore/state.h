/* Saves and restores executions. Equal parts are stored once, so equal states have equal ids. */
#ifndef HARNESS_EXPLORE_STATE_H
#define HARNESS_EXPLORE_STATE_H

#include "explore/world.h"

#include <string.h>

struct state {
    uint32_t tasks[SCENARIO_MAX_TASKS];
    uint32_t shared; /* the world, the kernel's queue, the facts and memory */

    /* Faults that leave no mark but this count, so a state that spent fewer can do all the more. */
    uint16_t interruptions;
    uint16_t weak_failures;
};

/* Forgets all saved states. Call it after each step_start() whose states are to be saved. */
void state_reset(void);

struct state state_save(void);

/* Puts the execution back. The census is not taken. */
void state_load(const struct state *state);

#define STATE_IDENTITY_SIZE offsetof(struct state, interruptions)

/* Whether all that can follow `other` can follow `state` too. */
static inline bool state_covers(const struct state *state, const struct state *other)
{
    return memcmp(state, other, STATE_IDENTITY_SIZE) == 0 &&
           state->interruptions <= other->interruptions &&
           state->weak_failures <= other->weak_failures;
}

/* Equal for equal states, and stores nothing. */
uint64_t state_hash(void);
uint64_t state_hash_solution_memory(void);

size_t state_bytes_stored(void);
size_t state_shared_size(const struct state *state);

#endif
