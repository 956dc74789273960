#include "explore/world.h"

struct world world;
struct knowledge knowledge;
struct task *tasks[TASK_SLOTS];
struct call_stack task_calls[TASK_SLOTS];
uint32_t task_count;
uint32_t tasks_edited;

void knowledge_reset(bool exact)
{
    knowledge = (struct knowledge){.exact = exact,
                                   .stacks_shared = exact,
                                   .reads_errno = exact,
                                   .clock_matters = exact,
                                   .reads_wall_clock = exact};
}

uint32_t world_tasks_in(enum task_state state)
{
    uint32_t found = 0;
    for (uint32_t index = 0; index < task_count; index++)
        found |= tasks[index]->state == state ? TASK_BIT(index) : 0;
    return found;
}

void world_stir_spinners(void)
{
    FOR_EACH_TASK (index, world_tasks_in(TASK_SPINNING)) {
        struct task *task = task_edit(index);
        task->state = TASK_READY;
        task->spin_is_endless = false;
    }
}
