/*
 * Loops that take several steps. A counter can keep every state of such a loop distinct, so a
 * pattern that has come twice is simply run on, to see whether it ever ends.
 */
#ifndef HARNESS_EXPLORE_LOOP_H
#define HARNESS_EXPLORE_LOOP_H

#include "explore/move.h"

enum {
    LONGEST_LOOP = 16,
    LOOP_HISTORY = 2 * LONGEST_LOOP,
};

/* A step taken: its move, and where in the solution it was. */
struct footprint {
    struct move move;
    uint32_t site;
};

enum loop_verdict {
    LOOP_ENDS,    /* a call returns, or a move stops being possible */
    LOOP_UNFAIR,  /* it goes on only because a task that could end it never runs */
    LOOP_ENDLESS, /* a finding: see step_failure */
    LOOP_FAILS,   /* one of its steps has a finding of its own */
};

/* Whether to look for a loop after this many steps in which no call returned. */
static inline bool loop_is_suspected(uint32_t stalled)
{
    return stalled >= 8 &&
           (stalled <= LOOP_HISTORY ? stalled % 4 == 0 : (stalled & (stalled - 1)) == 0);
}

/* Some steps that may go round for ever. */
struct loop {
    struct move moves[LONGEST_LOOP];
    uint32_t length;
};

/* Replaces `loop` with the next longer run of steps that the history ends in twice, if any. */
bool loop_next_candidate(const struct footprint *history, uint32_t count, struct loop *loop);

/* Repeats the moves from the current state. Unless `thorough`, a few hundred steps convince it. */
enum loop_verdict loop_run(const struct move *moves, uint32_t length, bool thorough);

/* The tasks that make these moves. */
uint32_t loop_movers(const struct move *moves, uint32_t length);

#endif
