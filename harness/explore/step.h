/* Runs one move of an execution. */
#ifndef HARNESS_EXPLORE_STEP_H
#define HARNESS_EXPLORE_STEP_H

#include "explore/move.h"
#include "explore/world.h"

#include <signal.h>

enum {
    STEP_MAX_OFFERS = 32,
    BLOCKS_PER_UNIT_OF_WORK = 32,
};

enum step_result {
    STEP_TAKEN,
    STEP_FAILED,  /* see step_failure */
    STEP_MISFIT,  /* the move's choice did not arise; the state is spoilt */
    STEP_USELESS, /* taken, but it leads nowhere that a cheaper schedule does not */
};

/* The step under way, or the last one. */
struct step {
    uint64_t work_before;
    struct move move;
    uint32_t site;           /* of its operation */
    uint32_t plain_accesses; /* since the last one that was treated as a step's operation */
    uint32_t offer_count;
    bool acted;    /* its one operation has run */
    bool quiet;    /* the latest operation was no futex call, and changed nothing */
    bool returned; /* a call returned or a task ended */
    bool called_futex;
    bool choice_taken;
    bool picked[2];
    bool useless;
    bool involves_others; /* it changed another task, or depended on more than struct bystanders */
    struct move offers[STEP_MAX_OFFERS]; /* other ways that it could have gone */
};

enum failure_cause {
    CAUSE_STATED, /* the message says it all */
    CAUSE_HANG,
    CAUSE_RACE,
};

struct step_failure {
    struct failure what;
    enum failure_cause cause;
    uint32_t task;
};

extern volatile sig_atomic_t stepping;
extern struct step step;
extern struct step_failure step_failure;
extern uint64_t step_work;    /* all work so far, in about the cost of one step */
extern uint64_t *step_chance; /* if set, a generator that makes the choices within a step */

/* Starts the active scenario afresh: runs setup, and each task up to its first operation. */
enum step_result step_start(void);

/* The move must be of a task that can run, or one of faults_list(). */
enum step_result step_take(struct move move);

/* Takes the census of a state that was loaded and not reached by a step, and judges it. */
enum step_result step_judge(void);

/* Makes the explorer the active engine, and turns crashes into findings until step_close(). */
void step_open(const struct scenario *scenario);
void step_close(void);

/* ---- For the parts of the model, during a step ---- */

_Noreturn void step_fail(uint32_t task, enum finding_kind kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

_Noreturn void step_fail_as(const struct failure *failure); /* of the current task */

/* For failures that the replay explains, once it has the whole trace. */
_Noreturn void step_fail_unexplained(uint32_t task, enum finding_kind kind,
                                     enum failure_cause cause);

_Noreturn void step_misfit(void);

/* Offers a choice, and returns whether this step takes it. */
bool step_choose(enum choice choice, uint32_t slot);

/* Picks `count` of the candidates, or all if there are no more. `turn` is 0 or 1. */
uint32_t step_pick(uint32_t candidates, uint32_t count, uint32_t turn);

/* A number below `limit`, from a small seeded generator. */
uint32_t random_below(uint64_t *generator, uint32_t limit);

#endif
