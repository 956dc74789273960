/* What the supervisor and the tasks of a run know of each other, in memory that they all share. */
#ifndef HARNESS_STRESS_CONTROL_H
#define HARNESS_STRESS_CONTROL_H

#include "core/task.h"

#include <sys/types.h>

enum {
    NOBODY = TASK_SLOTS,
    CACHE_LINE = 64,
    JOURNAL_SIZE = 128,
};

/* A task's own claim. Only the kernel can confirm that it sleeps: see evidence.h. */
enum seat_state {
    SEAT_EMPTY,
    SEAT_ACTIVE,
    SEAT_NAPPING,  /* until a short time-out of its own, or a signal that is on its way */
    SEAT_TIMED,    /* until the scenario's deadline */
    SEAT_ASLEEP,   /* until it is woken */
    SEAT_AWAITING, /* held by the scenario */
    SEAT_DONE,
    SEAT_DEAD,
    SEAT_STATES,
};

/* One operation in the journal. */
struct entry {
    _Atomic uint64_t number; /* from 1; stored last */
    enum entry_kind {
        ENTRY_OPERATION,
        ENTRY_SLEEP,
        ENTRY_AWAKE,
        ENTRY_DEATH,
    } kind;
    uint32_t task;
    struct operation operation;
    struct effect effect;
    struct call_stack calls;
};

/* Each only grows, and only its task writes it. */
struct work {
    _Atomic uint64_t operations;
    _Atomic uint64_t changes; /* of memory */
    _Atomic uint64_t naps;
    _Atomic uint64_t clock_reads;
};

struct seat {
    /* The state, plus SEAT_STATES for each change so far: equal values mean nothing happened. */
    _Alignas(CACHE_LINE) _Atomic uint32_t status;
    _Atomic pid_t thread;
    _Atomic uint32_t priority;
    _Atomic uint32_t spins_since; /* the progress at which it last made many steps in a row */
    struct work work;

    /* Its latest operation from the solution. Others read these once it is still. */
    uint32_t site;
    struct call_stack calls;
    const void *sleeps_on;
    bool in_call;
    bool has_deadline; /* one that can expire */

    /* While it awaits. OP_NONE is the main task's wait for all others. */
    _Atomic uint32_t await_kind;
    _Atomic uint32_t await_offset; /* in the stage */
    _Atomic int32_t await_value;
};

/* How one run is disturbed. All of it follows from the run's seed. */
struct plan {
    uint64_t seed;
    enum pacing {
        PACING_FREE,    /* all run at once, with delays */
        PACING_SHUFFLE, /* one at a time; a task sometimes draws a new priority */
        PACING_DEMOTE,  /* one at a time; a task sometimes drops behind all others */
    } pacing;
    uint32_t one_in; /* how often a step is delayed */
    int64_t short_patience;
    uint32_t fatal_step[TASK_SLOTS]; /* 0 for none */
};

enum halt {
    HALT_NONE,
    HALT_CLAIMED, /* a task is writing down why */
    HALT_FAILED,
    HALT_ABANDONED, /* the run proves nothing either way */
    HALT_ERROR,
};

/* Cleared before each run. */
struct run {
    struct plan plan;
    struct seat seats[TASK_SLOTS];

    _Atomic uint32_t progress; /* counts the returns from the solution, and the scenario's steps */
    _Atomic uint32_t awaiting; /* each of these four has a bit per task or object */
    _Atomic uint32_t dead;
    _Atomic uint32_t joined;
    _Atomic uint32_t released;

    _Atomic uint32_t turn;
    _Atomic uint32_t lying_down; /* 1 + the task that gave up the turn in order to sleep */
    _Atomic uint32_t lowest_priority;
    _Atomic uint32_t started;
    _Atomic uint32_t awakenings;
    _Atomic uint32_t expecting_sleepers;

    _Atomic int32_t interruptions_left;
    _Atomic int32_t weak_failures_left;
    _Atomic int32_t deaths_left;
    _Atomic uint32_t steps_taken[TASK_SLOTS];
    _Atomic int64_t clock_lead; /* see clock.h */
    _Atomic int64_t longest_deadline;
    _Atomic uint32_t nudging; /* the processes that have yet to signal their sleepers */
    _Atomic bool nudged;

    _Atomic uint32_t halt;
    uint32_t culprit;
    struct failure failure;

    _Atomic uint64_t entries;
    struct entry journal[JOURNAL_SIZE];
};

/* See waitv.h. */
struct waitv_list {
    struct futex_key {
        uintptr_t place;
        pid_t space;
    } keys[WAITV_MAX_WORDS];
    uint32_t count;
    _Atomic uint32_t woken; /* 1 + the index of the word */
};

struct control {
    _Atomic uint32_t bell;                       /* wakes the supervisor */
    _Atomic uint32_t orders[SCENARIO_MAX_TASKS]; /* for each process: see host.h */
    pid_t processes[SCENARIO_MAX_TASKS];
    struct run run;
    struct waitv_list waitv_lists[TASK_SLOTS];
};

/* What only the running task needs. */
struct actor {
    struct seat *seat;
    uint32_t index;
    uint64_t random;
    uint32_t steps;
    uint32_t streak;          /* steps since anyone made progress */
    uint32_t streak_progress; /* the progress when the streak began */
    uint32_t unchanging;      /* steps since it changed memory */
    uint32_t sleepless_waits; /* in a row */
    int64_t patience;         /* of the timed call under way, if seat->has_deadline */
    uintptr_t stack_top;
};

enum {
    ACTOR_STACK_SIZE = 1 << 20,
};

extern struct control *control;
extern struct run *run;
extern _Thread_local struct actor actor;

/* Returns false, with errno set, if there is no memory. */
bool control_open(void);
void control_close(void);

static inline enum seat_state state_of(uint32_t status)
{
    return (enum seat_state)(status % SEAT_STATES);
}

static inline uint32_t status_after(uint32_t status, enum seat_state state)
{
    return status - state_of(status) + SEAT_STATES + state;
}

/* Returns the new status. */
uint32_t seat_set_state(struct seat *seat, enum seat_state state);
uint32_t tasks_in_state(enum seat_state state);
uint32_t tasks_of_process(uint32_t process);
uint32_t process_count(void);

static inline void work_add(_Atomic uint64_t *counter, uint64_t amount)
{
    const uint64_t before = atomic_load_explicit(counter, memory_order_relaxed);
    atomic_store_explicit(counter, before + amount, memory_order_relaxed);
}

/* The engine's own futex calls. The wait may end early, and a negative time is for ever. */
void control_wait(_Atomic uint32_t *word, uint32_t value, int64_t nanoseconds);
void control_wake(_Atomic uint32_t *word);
void ring_supervisor(void);

#endif
