/*
 * Checks the results of concurrent calls against a sequential specification: each call must seem
 * to take effect at one instant between its start and its return (linearizability).
 *
 * No log is kept. A history holds only the explanations that are still possible, in a canonical
 * form, so the explorer can merge executions that arrived there by different ways.
 *
 * A history stops judging, and passes everything, after a stale read or when the explanations
 * outgrow its capacity.
 */
#ifndef FUTEXLAB_HISTORY_H
#define FUTEXLAB_HISTORY_H

#include <futexlab/scenario.h>

enum {
    HISTORY_STATES = 1 << 14, /* a specification's states are below this */
    HISTORY_RESULTS = 7,      /* and its results below this; a void call gives 0 */
    HISTORY_CAPACITY = 48,
};

/* A call is about to take effect. What may it do? */
struct turn {
    uint32_t state;
    uint8_t call; /* an index into the specification's calls */
    uint8_t argument;
    uint32_t waiting; /* other blocking calls that have begun and not yet taken effect */
    struct explanations *found;
};

/* Gives one answer. A call that gets none cannot take effect in this state. */
void turn_allow(const struct turn *turn, uint32_t next_state, uint32_t result);

struct specified_call {
    const char *name;
    bool blocks; /* an impossible return is then an early-return, and otherwise a wrong-result */

    /* These complete "A's <name> ...", as in "returned false although a permit was free". */
    const char *impossible[HISTORY_RESULTS];
    const char *overslept;
};

struct specification {
    void (*rule)(const struct turn *turn);
    const struct specified_call *calls;
};

/* Each is a state, and for each call under way its result if it has taken effect. */
struct explanations {
    uint32_t count;                   /* 0 once the history has stopped judging */
    uint32_t items[HISTORY_CAPACITY]; /* ascending; the unused ones are zero */
};

/* Lives in the books. */
struct history {
    struct explanations possible;
    struct {
        bool under_way;
        uint8_t call;
        uint8_t argument;
    } tasks[SCENARIO_MAX_TASKS];
};

/* In setup. With a state of HISTORY_STATES or more, the history never judges. */
void history_init(struct history *history, uint32_t state);

/* Bracket each call of a role with these. Beginning pauses, and names the call in traces. */
void history_begin(struct history *history, const struct specification *specification, uint8_t call,
                   uint8_t argument);
void history_end(struct history *history, const struct specification *specification,
                 uint32_t result);

/*
 * Does await_quiet(), then reports a lost wakeup unless every call under way has a reason to
 * block. Returns a bit for each blocked task, so that the caller can release them.
 */
uint32_t history_await_blocked(struct history *history, const struct specification *specification);

#endif
