/* Runs one schedule from a fresh start, with nothing left out of the model. */
#ifndef HARNESS_EXPLORE_PLAYER_H
#define HARNESS_EXPLORE_PLAYER_H

#include "explore/schedule.h"
#include "explore/state.h"

struct play_options {
    bool record;
    bool skip_misfits; /* leave out the moves that are not possible */
    bool stop_at_end;  /* else the tasks then run on until all have ended */
    bool hasty;        /* loops are believed endless sooner */
    bool announce;     /* call explore_before_step() */
};

struct playback {
    enum verdict verdict; /* for VERDICT_FAIL, see step_failure */
    struct schedule taken;
    bool loops_for_ever;
    char misfit[FINDING_TEXT_SIZE];
};

void play(const struct schedule *schedule, struct play_options options, struct playback *playback);

/* A point in a replay to come back to, after trying something from there. */
struct checkpoint {
    struct state state;
    struct call_stack calls[TASK_SLOTS];
    uint32_t latest_line[TASK_SLOTS];
    uint32_t record_count;
};

struct checkpoint checkpoint_take(void);
void checkpoint_return(const struct checkpoint *checkpoint);

/* Edits a failing schedule for as long as it gets shorter and keeps its kind of finding. */
void shrink(struct schedule *schedule);

#endif
