/*
 * A scenario is a few tasks and the properties that must hold. It is written once and runs on
 * both engines.
 *
 * The engines themselves find hangs, races, spinning, polling, oversleeping, crashes and use after
 * release. A scenario adds what only it can know, with SCENARIO_CHECK.
 *
 * Scenario code must be deterministic and must end. All that its tasks share lives in the
 * scenario's books: zeroed memory that each process maps at a different address, so it holds no
 * pointers. The explorer merges executions whose books are equal, so record what is true now
 * rather than how it came about.
 *
 * On the explorer, scenario code runs in the same step as the operation before it. Only the
 * solution's operations, task_pause() and the awaits let another task in.
 */
#ifndef FUTEXLAB_SCENARIO_H
#define FUTEXLAB_SCENARIO_H

#include <futexlab/finding.h>
#include <futexlab/operation.h>
#include <stdatomic.h>
#include <stddef.h>

enum {
    SCENARIO_MAX_TASKS = 6,
    SCENARIO_MAX_OBJECTS = 8,
    SCENARIO_MAX_BOOKS = 4096,
    SCENARIO_MAX_STALE = 3,
};

enum placement {
    PLACE_THREADS,
    PLACE_PROCESSES,
    PLACE_MIXED, /* the first two tasks are threads of one process; each other has its own */
};

enum engine_set {
    ENGINES_BOTH,
    ENGINES_EXPLORE,
    ENGINES_STRESS,
};

/* Where the running kernel lacks the feature, stress is left out and the report says so. */
enum kernel_feature {
    KERNEL_BASIC,
    KERNEL_PI,
    KERNEL_ROBUST,
    KERNEL_WAITV,
};

/* Tasks are named A, B, C... in the order of their roles. */
struct role {
    void (*run)(void *books, uint32_t argument);
    uint32_t argument;
    bool mortal; /* may be killed at any step; must be alone in its process */
};

/* The most of each that one execution suffers. Stress injects only those that are not zero. */
struct faults {
    uint8_t interruptions; /* a sleep returns 0 for no reason, or EINTR */
    uint8_t weak_failures; /* a weak CAS fails although the value matches */
    uint8_t stale_values;  /* an overwritten value stays visible where C11 allows it */
    uint8_t clock_steps;   /* the wall clock is set forward or back */
    uint8_t deaths;
};

struct scenario {
    const char *title; /* lower case, as in "three tasks take turns" */
    size_t books_size;

    /* Both are optional and run alone in the first process, ordered with every task. */
    void (*setup)(void *books);
    void (*finish)(void *books);

    struct role roles[SCENARIO_MAX_TASKS];
    enum placement placement;
    struct faults faults;

    /*
     * Called, as the task that made it, for each atomic, fence and system call of the solution in
     * a role: after it, except that a call which may sleep is shown before, with an empty effect.
     * It may use the books, tallies, task_index() and SCENARIO_CHECK, and nothing else.
     */
    void (*observe)(void *books, const struct operation *operation, const struct effect *effect);
    bool counted; /* keeps task_take_counts(), which makes the search larger */

    bool may_spin;      /* waiting by spinning is within the contract */
    bool may_livelock;  /* so is livelock among waiters */
    bool defers_stores; /* a task may die before a plain store that the compiler could put off */
    enum engine_set engines;
    enum kernel_feature needs;
    uint32_t step_budget; /* of the search; 0 for the default */
};

/* ---- Findings ---- */

/* Ends the execution. The message is one plain sentence that names the task and the cause. */
_Noreturn void scenario_fail(enum finding_kind kind, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#define SCENARIO_CHECK(condition, kind, ...) \
    ((condition) ? (void)0 : scenario_fail(kind, __VA_ARGS__))

/* Adds static text to the task's current row of the trace, such as "gave up". */
void task_note(const char *text);

/* ---- The running task ---- */

uint32_t task_index(void); /* SCENARIO_MAX_TASKS in setup and finish */
const char *task_name(void);
const char *task_name_of(uint32_t index);
uint32_t task_thread_id(void); /* what gettid() gives the solution */
int task_errno(void);          /* the solution's errno in this task */
bool task_is_dead(uint32_t index);

/* Lets others run. On the explorer it and the task's next operation are one step. */
void task_pause(void);

struct counts {
    uint32_t atomics;
    uint32_t rmws;
    uint32_t system_calls;
    uint32_t waits; /* calls that may sleep */
    uint32_t wakes; /* futex calls that cannot */
    uint32_t woken;
    uint32_t moved;
};

/* What the solution did in this task since the last take. Needs `counted`. */
struct counts task_take_counts(void);

/* ---- The solution's objects ---- */

/* In setup: aligned storage that is not zeroed. `name` is static and appears in traces. */
void *object_create(uint32_t slot, size_t size, const char *name);

/* The object's address in the calling task's process. */
void *object_at(uint32_t slot);

/* As if freed: from now on a wake on the object is legal, and any access is a finding. */
void object_release(uint32_t slot);

/* The test's own operations on a word that the solution also uses. The futex calls are shared. */
uint32_t word_load(_Atomic uint32_t *word, memory_order order);
void word_store(_Atomic uint32_t *word, uint32_t value, memory_order order);
int word_wait(_Atomic uint32_t *word, uint32_t expected); /* 0 or the errno value */
int word_wake(_Atomic uint32_t *word, int count);

/* ---- Plain data, in the books: two accesses that the solution does not order are a race ---- */

struct datum {
    uint32_t value;
};

uint32_t datum_read(const struct datum *datum);
void datum_write(struct datum *datum, uint32_t value);

/* ---- Bookkeeping that orders nothing, and so hides no race ---- */

struct tally {
    _Atomic int32_t value;
};

int32_t tally_add(struct tally *tally, int32_t amount); /* returns the new value */
int32_t tally_read(const struct tally *tally);

/* Each await is also a task_pause(). None orders memory: what follows may read stale values. */
void await_tally(const struct tally *tally, int32_t at_least);

/* Until that task sleeps in the kernel, has ended or, with `may_spin`, spins. */
void await_asleep(uint32_t index);

/* Until every other task sleeps with no near deadline, has ended, or awaits what is not so. */
void await_quiet(void);

/* Makes an update of several fields of the books indivisible. Call no solution code inside. */
void books_lock(void);
void books_unlock(void);

/*
 * True once a task has read a stale value. From then on "it returned before I called" implies
 * nothing in C11, so a check that rests on real-time order alone must pass.
 */
bool scenario_saw_stale(void);

/* ---- Ordering on purpose: opening a gate happens-before passing it ---- */

struct gate {
    _Atomic uint32_t open;
};

void gate_open(struct gate *gate);
void gate_wait(struct gate *gate);

/* ---- Critical sections: they check exclusion, and touch plain data to check ordering ---- */

struct section {
    _Atomic uint32_t writers; /* a bit per task; dead tasks do not count */
    _Atomic uint32_t readers;
    struct datum guarded;
};

/* Leaving begins with a task_pause(), so others run while the section is held. */
void section_enter(struct section *section);
void section_leave(struct section *section);
void section_enter_shared(struct section *section);
void section_leave_shared(struct section *section);

/* ---- Timed calls: bracket each, so that the engines know how long it may sleep ---- */

enum patience {
    PATIENCE_NONE,    /* the time-out is zero, and the deadline has passed */
    PATIENCE_SHORT,   /* may expire at any moment: an hour of virtual time, milliseconds of real */
    PATIENCE_ENDLESS, /* most of a year, and never expires: sleeping on is a lost wakeup */
};

struct deadline {
    struct timespec relative;
    struct timespec absolute; /* on CLOCK_MONOTONIC */
};

struct deadline deadline_begin(enum patience patience);

/* A time-out of the scenario's choosing that may expire. Stress really waits for it. */
struct deadline deadline_begin_after(int64_t nanoseconds);

/* Call right after the timed call. Returns whether its deadline has passed. */
bool deadline_end(void);

#endif
