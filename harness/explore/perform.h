/* Carries out a task's operations on the model. */
#ifndef HARNESS_EXPLORE_PERFORM_H
#define HARNESS_EXPLORE_PERFORM_H

#include "explore/coroutine.h"

/* Carries out the current task's pending operation. Returns the value to resume it with. */
uint64_t perform_pending(struct task *task);

/* Ends the current task, as the kernel would. */
void perform_end(struct task *task, enum task_state state);

static inline bool is_plain_access(const struct operation *operation)
{
    return operation->kind == OP_READ || operation->kind == OP_WRITE;
}

static inline bool on_own_stack(const void *address)
{
    const uintptr_t offset = (uintptr_t)address - (uintptr_t)coroutine_stacks;
    return offset / STACK_SIZE == current_task->index;
}

/* Local variables, as against the thread-locals and errno above them. */
static inline bool in_own_frames(const void *address)
{
    return on_own_stack(address) && (const uint8_t *)address < current_task->tls;
}

static inline bool task_may_die(uint32_t index)
{
    return world.used.deaths < active_scenario->faults.deaths && index != MAIN_TASK &&
           active_scenario->roles[index].mortal;
}

#endif
