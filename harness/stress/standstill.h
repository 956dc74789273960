/*
 * Tasks that work and work while all the others rest, and nobody gets anywhere. The work is counted
 * in rounds, and every moving task must do its share of each: one that spins or naps while another
 * waits for a processor proves nothing.
 */
#ifndef HARNESS_STRESS_STANDSTILL_H
#define HARNESS_STRESS_STANDSTILL_H

#include "stress/evidence.h"

struct effort {
    uint64_t operations;
    uint64_t changes;
    uint64_t naps;
    uint64_t clock_reads;
    int64_t processor_time;
};

struct standstill {
    struct snapshot latest;
    uint32_t moving; /* a bit per task */
    uint32_t rounds;
    int64_t round_began;
    bool timed;                        /* efforts hold processor times, which are costly to read */
    struct effort efforts[TASK_SLOTS]; /* when the round began */

    /* What the moving tasks did in the latest whole round. */
    bool napped;
    bool changed_memory;
    bool unseen; /* they used the processor, but the hooks saw too little */
};

/* Returns true once the limits in task.h are passed. */
bool standstill_update(struct standstill *standstill, const struct snapshot *now);

/* The tasks that have gone on for a while with no progress by anyone. */
uint32_t standstill_spinners(const struct standstill *standstill, const struct snapshot *now);

#endif
