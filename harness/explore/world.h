/* The state of one execution: its tasks, and what the model keeps beside them. */
#ifndef HARNESS_EXPLORE_WORLD_H
#define HARNESS_EXPLORE_WORLD_H

#include "core/task.h"
#include "explore/storage.h"

#include <setjmp.h>

enum {
    RECENT_OPERATIONS = 8, /* the most distinct operations in a loop that is collapsed */
    RESTLESS_CHANGES = 4,  /* in one call; a task that makes so many may be spinning */
    FIRST_THREAD_ID = 101,
};

/*
 * It lies at the top of the task's stack, so that one run of bytes is the task's whole state.
 * Those bytes are hashed: a field that means nothing at present is zero.
 */
struct task {
    struct task_context context;
    struct operation pending; /* its next; OP_NONE once a sleep has ended */
    uint64_t result;          /* of the sleep that has ended */
    uint8_t *stack_low;
    void *robust_list;
    int64_t sleep_end; /* on the sleep's own clock; 0 if untimed */
    int64_t allowance; /* of a timed call. Awake: time left to sleep. Asleep: when that runs out */
    uint64_t overwritten;               /* by the store at context.deferred */
    uint32_t recent[RECENT_OPERATIONS]; /* signatures of operations that changed nothing */
    uint32_t heap_used;
    uint32_t processor_ticks; /* its looks at a CPU-time clock, which sleeping does not move */
    uint8_t state;            /* enum task_state; an await that holds is worked out, not stored */
    uint8_t recent_count;
    uint8_t deferred_size;
    uint8_t changes; /* of memory, in this call, up to RESTLESS_CHANGES; only with may_spin */
    uint8_t naps;
    uint8_t clock_reads;
    bool in_call;      /* it has taken a step within a call that has not returned */
    bool may_expire;   /* it is in a timed call, and the deadline can pass */
    bool sleep_is_nap; /* short, and of its own choosing */
    bool sleep_on_wall_clock;
    bool spin_is_endless; /* shown to be, and not only presumed */
    jmp_buf resume;       /* last: only its registers are part of the state */
};

struct world {
    int64_t now;
    int64_t wall_offset;
    struct faults used;
    uint8_t released_objects;
    bool saw_stale;
};

/*
 * Details that multiply states are left out until the solution is seen to depend on them. Then
 * the search starts again. A replay is `exact`, and keeps them all from the start.
 */
struct knowledge {
    bool exact;
    bool changed;
    bool stacks_shared;
    bool reads_errno;
    bool clock_matters;
    bool reads_wall_clock;
};

extern struct world world;
extern struct knowledge knowledge;
extern struct task *tasks[TASK_SLOTS];
extern struct call_stack task_calls[TASK_SLOTS]; /* kept only when exact; no part of a state */
extern uint32_t task_count;
extern uint32_t tasks_edited; /* since the state was last saved or loaded */

static inline struct task *task_edit(uint32_t index)
{
    tasks_edited |= TASK_BIT(index);
    return tasks[index];
}

static inline bool task_has_ended(const struct task *task)
{
    return task->state == TASK_DONE || task->state == TASK_DEAD;
}

static inline uint32_t all_tasks(void)
{
    return TASK_BIT(task_count) - 1;
}

static inline bool several_tasks(uint32_t set)
{
    return (set & (set - 1)) != 0;
}

static inline uint32_t process_of(uint32_t index)
{
    return scenario_process_of(active_scenario, index);
}

static inline void learn(bool *fact)
{
    knowledge.changed |= !*fact;
    *fact = true;
}

void knowledge_reset(bool exact);

uint32_t world_tasks_in(enum task_state state);

/* Memory has changed, so those who spin on it may get further. */
void world_stir_spinners(void);

#endif
