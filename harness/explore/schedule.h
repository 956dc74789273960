/* Schedules, and the text that people write them in. docs/explorer.md has the grammar. */
#ifndef HARNESS_EXPLORE_SCHEDULE_H
#define HARNESS_EXPLORE_SCHEDULE_H

#include "explore/move.h"

#include <stddef.h>

enum {
    SCHEDULE_MAX_MOVES = 1 << 20,
};

/* Zeroed, it is empty. */
struct schedule {
    struct move *moves;
    uint32_t count;
    uint32_t capacity;
    uint32_t loop_length; /* this many moves at the end repeat for ever */
};

void schedule_append(struct schedule *schedule, struct move move);
void schedule_append_loop(struct schedule *schedule, const struct move *moves, uint32_t length);
void schedule_clear(struct schedule *schedule);
void schedule_copy(struct schedule *to, const struct schedule *from);
void schedule_reverse(struct schedule *schedule, uint32_t start); /* from there to the end */
void schedule_free(struct schedule *schedule);

/* Returns false, with the reason in `problem`, if the text is not a schedule. */
bool schedule_parse(struct schedule *schedule, const char *text, char *problem,
                    size_t problem_size);

/* Returns false if it does not fit. */
bool schedule_format(const struct schedule *schedule, char *text, size_t size);

/* Appends one move's token. */
void move_format(struct move move, char *text, size_t size);

extern const char *const choice_names[CHOICE_COUNT];

#endif
