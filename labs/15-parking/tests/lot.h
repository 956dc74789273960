/*
 * The lot's calls, checked against queues that the test keeps for itself. It can keep them
 * exactly, because its callbacks run at the very moments at which the real queues change.
 */
#ifndef PARKING_LOT_H
#define PARKING_LOT_H

#include <futexlab/scenario.h>

enum key {
    KEY_X,
    KEY_Y,
    KEY_Z,
    KEY_COUNT
};

struct queue {
    uint8_t tasks[SCENARIO_MAX_TASKS];
    uint8_t length;
    uint8_t in_callback; /* a task's index plus one, or 0 */
    bool open;           /* makes validation fail from now on */

    /* unpark_all has no callback, so once it is used only the totals can be checked. */
    bool inexact;
    uint8_t sweeps; /* calls of unpark_all under way */
    int8_t owed;    /* tasks reported as unparked, less those that have returned so */

    struct datum guarded; /* every callback writes it */
};

struct lot_books {
    struct queue queues[KEY_COUNT];
    bool unparked[SCENARIO_MAX_TASKS];        /* by unpark_one, and not yet returned */
    struct datum letters[SCENARIO_MAX_TASKS]; /* from unpark_one's callback to that task */
    struct datum news;
    struct tally stage;
    struct tally woken;
};

const void *key_address(enum key key);

void lot_finish(void *books);

/* Each returns true if the task was unparked. */
bool checked_park(struct lot_books *books, enum key key);
bool checked_timed_park(struct lot_books *books, enum key key, enum patience patience);

bool checked_unpark_one(struct lot_books *books, enum key key);
uint32_t checked_unpark_all(struct lot_books *books, enum key key);

/* From now on, validation fails for this key. */
void open_key(struct lot_books *books, enum key key);

/* Does await_quiet(), and checks that whoever was unparked has returned. */
void await_parked(struct lot_books *books);

/* A role: unparks the sleepers one by one, each time that all is quiet. */
void frees_the_rest(void *books, uint32_t unused);

#endif
