/* The seam between a running task and whichever engine runs it. */
#ifndef HARNESS_TASK_H
#define HARNESS_TASK_H

#include "core/nanoseconds.h"
#include "core/outcome.h"
#include "core/value.h"

enum {
    MAIN_TASK = SCENARIO_MAX_TASKS, /* runs setup and finish */
    TASK_SLOTS = SCENARIO_MAX_TASKS + 1,
    EVERY_TASK = (1 << TASK_SLOTS) - 1,
    WAITV_MAX_WORDS = 128,
};

#define TASK_BIT(index) (UINT32_C(1) << (index))

/* Visits the set bits of `mask`, lowest first. */
#define FOR_EACH_TASK(index, mask)                                                     \
    for (uint32_t index##_left = EVERY_TASK & (mask), index;                           \
         index##_left != 0 && ((index) = (uint32_t)__builtin_ctz(index##_left), true); \
         index##_left &= index##_left - 1)

/* What the hooks keep for one task. The explorer hashes it, so it has no padding. */
struct task_context {
    uint8_t *stage;   /* the shared mapping, at this process's address */
    uint8_t *tls;     /* the solution's thread-locals; NULL where real threads provide them */
    void *deferred;   /* where a store goes that the explorer takes as put off; else NULL */
    int64_t deadline; /* of the timed call under way, on the monotonic clock */
    uint32_t index;
    uint32_t depth;       /* of calls within the solution */
    int32_t error;        /* the solution's errno */
    uint32_t random;      /* the state of the solution's rand() */
    uint32_t output_size; /* bytes printed since its last atomic or system call */
    struct counts counts;
};

/* The limits that turn "for ever" into a finding. They count work, never time. */
enum {
    LIMIT_SPIN_OPERATIONS = 1 << 22, /* in a row, with nothing changed */
    LIMIT_BLOCKS = 1 << 26,          /* basic blocks run with no operation among them */
    LIMIT_NAPS = 100,                /* sleeps, and waits that time out early, in one call */
    LIMIT_OUTPUT = 1 << 20,          /* bytes printed with no atomic or system call among them */
};

/* A time-out of the solution's own choosing is a nap if it is no longer than this. */
#define LONGEST_NAP NANOSECONDS_PER_SECOND

struct engine {
    /*
     * Carries out task_operation for current_task and returns its value. The operation is not an
     * argument so that a hook can end in a tail call and leave nothing on the task's stack.
     */
    uint64_t (*perform)(void);
    int64_t short_patience; /* nanoseconds */
    bool concurrent;        /* tasks really run at once, so books_lock() must lock */
};

struct failure {
    enum finding_kind kind;
    uint32_t site; /* 0 for the task's latest line */
    char message[FINDING_TEXT_SIZE];
};

/* The engine sets these before any task runs. */
extern const struct engine *active_engine;
extern const struct scenario *active_scenario;
extern bool solution_output_shown; /* else what the solution prints is counted and dropped */

extern _Thread_local struct task_context *current_task;
extern _Thread_local struct call_stack *current_calls; /* NULL: calls are not recorded */
extern _Thread_local uint64_t blocks_run;              /* the engine zeroes it; see LIMIT_BLOCKS */
extern _Thread_local const void *latest_block;         /* an address in it, to place a crash */
extern _Thread_local struct operation task_operation;
extern _Thread_local struct failure task_failure;

static inline uint64_t task_submit(struct operation operation)
{
    task_operation = operation;
    return active_engine->perform();
}

/* Tells the engine of a plain access that the harness is about to make for a task. */
void task_announce(enum operation_kind kind, const void *address, size_t size, uint32_t site);

/* Ends the process as a failure of the harness, after a system call that set errno. */
_Noreturn void harness_give_up(const char *what);

/* scenario_fail() at a known place in the solution. */
_Noreturn void task_fail_at(uint32_t site, enum finding_kind kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* For engines: counts an operation of current_task, and shows it to the scenario's observer. */
void task_account(const struct operation *operation, const struct effect *effect);

/* What an atomic other than a load would leave in memory that holds `before`. */
uint64_t operation_apply(const struct operation *operation, uint64_t before);

uint32_t scenario_task_count(const struct scenario *scenario);

static inline uint32_t scenario_process_of(const struct scenario *scenario, uint32_t task)
{
    if (task == MAIN_TASK || scenario->placement == PLACE_THREADS)
        return 0;
    if (scenario->placement == PLACE_MIXED && task > 0)
        return task - 1;
    return task;
}

#endif
