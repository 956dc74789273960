/* Passing a barrier, with every check that the contract allows. */
#ifndef MEETING_H
#define MEETING_H

#include <futexlab/kunit.h>
#include <futexlab/scenario.h>

enum {
    BARRIERS = 2
};

struct meeting {
    uint32_t parties; /* 0 if this barrier is not used */
    struct tally arrived;
    struct tally leaders;
    struct datum notes[2][SCENARIO_MAX_TASKS]; /* by the round's parity, then by seat */
};

struct meeting_books {
    struct meeting meetings[BARRIERS];
    struct gate seat_left;
    bool count_was_lost; /* by barrier_init */
};

/* Runs the scenario, and checks at its end that every round had a leader. */
void meeting_assert(struct kunit *test, struct scenario scenario);

void meeting_create(struct meeting_books *books, uint32_t slot, uint32_t parties);

/* One call of barrier_wait. In each round, from 0, every seat below `parties` is taken once. */
void meet(struct meeting_books *books, uint32_t slot, uint32_t seat, uint32_t round);

#endif
