/*
 * A schedule as a list of single moves, such as "B" or "B:spurious", so that each can be undone.
 * Only counts and brackets are read here. The explorer's parser, which the grader does not link,
 * stays the judge of each move.
 */
#ifndef GRADING_MOVES_H
#define GRADING_MOVES_H

#include "util/strings.h"

enum {
    MAX_MOVES = 1000,
};

/*
 * Adds the moves of a schedule. An endless group is added twice, and `loop` is set to its length;
 * else `loop` is 0. False if the text is malformed or the list would pass MAX_MOVES.
 */
bool moves_expand(const char *schedule, struct strings *moves, size_t *loop);

/* The length of the shortest group that the moves end with twice in a row, or 0. */
size_t moves_period(char *const *moves, size_t count);

/* "A B2 (C A)3". The last `loop` moves, unless that is 0, are repeated for ever. */
char *moves_compact(char *const *moves, size_t count, size_t loop);

#endif
