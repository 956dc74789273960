/* Keeps the schedule of a game. Each function returns new text to show to the learner. */
#ifndef GRADING_KEEP_H
#define GRADING_KEEP_H

#include "study/game.h"

/* How to replay it and, if it is a lab's answer, what to paste where. */
char *keep_instructions(const struct game *game);

/* Also adds it to NAME.schedules beside the learner's file, which it never touches. */
char *keep_in_file(const struct game *game);

#endif
