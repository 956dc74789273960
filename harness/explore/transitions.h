/*
 * Most steps depend only on the mover, on what is shared, and on which other tasks have ended or
 * spin. Those come together again in many states, so such a step is run once and then recalled.
 */
#ifndef HARNESS_EXPLORE_TRANSITIONS_H
#define HARNESS_EXPLORE_TRANSITIONS_H

#include "explore/graph.h"

void transitions_reset(void);

/*
 * If the step is known, does to `step` and the count of work what taking it would, and gives the
 * state after it. That state is neither loaded nor judged.
 */
bool transition_recall(const struct node *from, struct move move, struct state *after);

/* Keeps the step that was just taken in place of a failed recall, if it can be recalled. */
void transition_keep(const struct state *after);

#endif
