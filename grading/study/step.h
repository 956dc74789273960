/* `futexlab step`: the learner picks each move. */
#ifndef GRADING_STEP_H
#define GRADING_STEP_H

#include "study/game.h"

/* Takes moves and commands from the console until the learner quits. False if one was refused. */
bool step_through(struct game *game);

#endif
