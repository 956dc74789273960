#include "explore/world.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    HUGE_PAGE_SIZE = 2 << 20,
};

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

void *explorer_resize(void *block, size_t size)
{
    void *resized = realloc(block, size);
    if (resized == NULL)
        harness_give_up("the explorer has no memory left");
    /* The tables are read at random, so small pages would cost a TLB miss at every step. */
    if (size >= HUGE_PAGE_SIZE) {
        const uintptr_t start = (uintptr_t)resized & -(uintptr_t)getpagesize();
        madvise((void *)start, (uintptr_t)resized - start + size, MADV_HUGEPAGE);
    }
    return resized;
}

uint8_t *explorer_map(uintptr_t preferred, size_t size)
{
    void *mapping = mmap((void *)preferred, size, PROT_READ | PROT_WRITE,
                         MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (mapping == MAP_FAILED)
        harness_give_up("the explorer has no memory left");
    return mapping;
}
