/*
 * The learner as the scheduler. The runner keeps no state, so a position is just a list of moves,
 * which is replayed from the start after each change.
 */
#ifndef GRADING_GAME_H
#define GRADING_GAME_H

#include "grade/runner.h"
#include "study/learner.h"

/* One scenario, and how far the learner has come in it. */
struct puzzle {
    const struct lab_test *test;
    unsigned scenario;
    char *title;
    char *goal;         /* the kind of finding that the lab asks a schedule for, or NULL */
    const char *symbol; /* the string in the learner's file that holds that schedule, or NULL */
    bool searched;
    bool fails;
    struct strings moves;
    size_t made;      /* the moves past this can be redone */
    size_t loop;      /* if not 0: the last so many moves made repeat for ever */
    size_t last_loop; /* the loop that follows all the moves, to be redone like one more */
};

struct game {
    const struct grade_request *request;
    const struct lab *lab;
    struct submission *submission;
    struct compiled compiled;
    struct strings lines; /* of the source */
    struct puzzle *puzzles;
    size_t puzzle_count;
    struct puzzle *puzzle; /* the current one */
    json_t *view;          /* its record's `execution` */
    char *refusal;         /* why the last call that returned false did so */
    bool broken;           /* the course or the machine is at fault, not the learner */
};

/* False if there is nothing to step through. Call game_close() either way. */
bool game_open(struct game *game, const struct grade_request *request, const struct lab *lab);
void game_close(struct game *game);

/*
 * The first call after game_open(). Of the scenarios that match (NULL and 0 match all), it prefers
 * those with a goal, and then the first that fails.
 */
bool game_choose(struct game *game, const char *test, unsigned scenario);

/* Each of these leaves the game as it was if it returns false. */
bool game_turn(struct game *game, int direction); /* to the next or the previous scenario */
bool game_play(struct game *game, const char *schedule);
bool game_undo(struct game *game);
bool game_redo(struct game *game);
bool game_restart(struct game *game);
bool game_loop(struct game *game);
bool game_refuse(struct game *game, const char *format, ...) PRINTF_LIKE(2);

/* The moves made, in compact form. */
char *game_schedule(const struct game *game);

/* Whether the moves made, replayed as the grader replays them, reach the puzzle's goal. */
bool game_is_solved(const struct game *game);

/* The plain move of a task, or NULL. */
const json_t *game_task_move(const struct game *game, const char *task);

/* The other moves, numbered from 1; NULL past the last. */
const json_t *game_numbered_move(const struct game *game, size_t number);

#endif
