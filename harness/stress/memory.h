/* The solution's heap and statics, and the checks on each address that it uses. */
#ifndef HARNESS_STRESS_MEMORY_H
#define HARNESS_STRESS_MEMORY_H

#include "stress/control.h"

/* By the supervisor, before it forks. Returns false, with errno set, if there is no memory. */
bool memory_open(void);
void memory_close(void);

/* In a new process: makes the objects unreachable at every other process's address. */
void memory_hide_other_views(uint32_t process);

void memory_reset(void);

/* Processes outlast a run, so these two give them what a fork after setup would have. */
void memory_bequeath(void);
void memory_inherit(void);

void *memory_allocate(size_t size, size_t alignment);
void memory_free(void *block);
void memory_release_object(uint32_t slot);

/* Fails the run if the task may not touch these bytes. */
void memory_check(const void *address, uint32_t size, uint32_t site);

static inline bool memory_is_own_stack(const void *address)
{
    return actor.stack_top - (uintptr_t)address < ACTOR_STACK_SIZE;
}

/* For trace_name_engine_place. */
bool memory_name_place(char name[ROW_TEXT_SIZE], const void *address);

#endif
