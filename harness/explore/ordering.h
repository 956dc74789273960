/* C11's memory model, for the current task. docs/explorer.md says what it leaves out. */
#ifndef HARNESS_EXPLORE_ORDERING_H
#define HARNESS_EXPLORE_ORDERING_H

#include "explore/world.h"

static inline bool order_acquires(uint32_t order)
{
    return order != memory_order_relaxed && order != memory_order_release;
}

static inline bool order_releases(uint32_t order)
{
    return order >= memory_order_release;
}

/* Carries out an atomic operation, with whatever choices it allows. Returns the hook's value. */
uint64_t ordering_atomic(const struct operation *operation, struct effect *effect);

void ordering_fence(memory_order order);

/* The kernel's own accesses to a futex word. They see the newest value, acquire and release. */
uint32_t ordering_kernel_read(const void *word);
void ordering_kernel_write(void *word, uint32_t value);

/* All that the current task did happens-before all that `task` does next. */
void ordering_hand_over(uint32_t task);

void ordering_open_gate(const void *gate);
void ordering_pass_gate(const void *gate);

/* ---- Data races (races.c) ---- */

/* Checks and records a plain access. */
void races_plain(uint32_t place, uint32_t size, bool writes);

/* The same for an atomic one, which races only with plain ones. */
void races_atomic(uint32_t place, uint32_t size, bool writes, bool record);

/* The memory's life has ended, so its next use starts afresh. */
void races_forget(uint32_t place, uint32_t size);

#endif
