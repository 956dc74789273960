/* What running one scenario on one engine came to. Plain data, so it may cross a fork. */
#ifndef HARNESS_OUTCOME_H
#define HARNESS_OUTCOME_H

#include <futexlab/scenario.h>

enum {
    FINDING_TEXT_SIZE = 400,
    SCHEDULE_TEXT_SIZE = 4096,
    ROW_TEXT_SIZE = 96,
    VALUE_TEXT_SIZE = 24,
    TRACE_MAX_ROWS = 256,
    CALL_STACK_DEPTH = 8,
    VIEW_MAX_MOVES = 64,
    VIEW_MAX_WORDS = 12,
};

/* The outermost calls within the solution. sites[i] is where function i was called from. */
struct call_stack {
    uint32_t sites[CALL_STACK_DEPTH];
    uint32_t depth;
};

struct trace_row {
    uint32_t step; /* from 1 */
    uint32_t task;
    uint32_t line;              /* 0 if the test acts */
    const char *function;       /* the function that the test called, or "" */
    char action[ROW_TEXT_SIZE]; /* "CAS 0->1 ok", "WAIT 2, sleeps" */
    char note[ROW_TEXT_SIZE];   /* "holds the lock" */
    char place[ROW_TEXT_SIZE];  /* "mutex.state"; empty if no memory is involved */
    char before[VALUE_TEXT_SIZE];
    char after[VALUE_TEXT_SIZE];
    uint32_t asleep;       /* a bit per task, after this step */
    uint32_t repeat_rows;  /* if not 0: this many rows, ending here, run... */
    uint32_t repeat_times; /* ...this many times in all; 0 is for ever */
};

enum task_state {
    TASK_READY,
    TASK_ASLEEP,
    TASK_SPINNING,
    TASK_AWAITING, /* held by the scenario */
    TASK_DONE,
    TASK_DEAD,
};

struct task_summary {
    enum task_state state;
    uint32_t process;
    uint32_t line; /* where it stands, or 0 */
    const char *function;
    char place[ROW_TEXT_SIZE]; /* what it sleeps on */
};

struct trace {
    struct task_summary tasks[SCENARIO_MAX_TASKS]; /* at the end */
    uint32_t task_count;
    struct trace_row rows[TRACE_MAX_ROWS];
    uint32_t row_count;
    uint32_t rows_omitted; /* before the first */
};

struct finding {
    enum finding_kind kind;
    uint32_t line;
    char message[FINDING_TEXT_SIZE];
    char question[FINDING_TEXT_SIZE];
};

struct coverage {
    bool complete; /* every schedule within the scenario's faults */
    int32_t bound; /* else all with up to this many preemptions; -1 for none */
    uint64_t states;
    uint64_t steps;
    uint64_t random_runs; /* random schedules, or runs on the real kernel */
    char summary[FINDING_TEXT_SIZE];
};

/* For stepping: where a schedule has led, and what may happen next. */
struct view {
    struct view_move {
        char token[VALUE_TEXT_SIZE]; /* to append to the schedule */
        struct trace_row row;        /* what it would do */
    } moves[VIEW_MAX_MOVES];
    uint32_t move_count;
    struct view_word {
        char place[ROW_TEXT_SIZE];
        char value[VALUE_TEXT_SIZE];
    } words[VIEW_MAX_WORDS];
    uint32_t word_count;
};

enum verdict {
    VERDICT_PASS,
    VERDICT_FAIL,    /* see finding */
    VERDICT_SKIPPED, /* this engine cannot run it here; see reason */
    VERDICT_MISFIT,  /* the schedule is malformed or does not fit the code; see reason */
    VERDICT_ERROR,   /* the harness or the machine failed; see reason */
};

struct outcome {
    enum verdict verdict;
    char reason[FINDING_TEXT_SIZE];
    struct finding finding;
    struct coverage coverage;
    char schedule[SCHEDULE_TEXT_SIZE]; /* the explorer's */
    struct trace trace;
    struct view view;
};

#endif
