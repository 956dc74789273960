/* Whether the kernel bears out what the tasks claim. Time alone never proves anything here. */
#ifndef HARNESS_STRESS_EVIDENCE_H
#define HARNESS_STRESS_EVIDENCE_H

#include "stress/control.h"

struct snapshot {
    uint32_t progress;
    uint32_t status[TASK_SLOTS];
    uint32_t in_state[SEAT_STATES]; /* a bit per task */
};

struct snapshot snapshot_take(void);

static inline uint32_t snapshot_busy_tasks(const struct snapshot *snapshot)
{
    return snapshot->in_state[SEAT_ACTIVE] | snapshot->in_state[SEAT_NAPPING] |
           snapshot->in_state[SEAT_TIMED];
}

/* True only if, at one moment since the snapshot, all but `moving` were asleep or gone at once. */
bool evidence_confirms(const struct snapshot *snapshot, uint32_t moving);

/* One glance, which proves nothing about the other tasks. */
bool evidence_task_rests(uint32_t task);

/* A stop takes sleepers off their futexes for a while, so a wake may miss one known to be there. */
bool evidence_of_a_stop(void);

pid_t process_of_task(uint32_t task);

#endif
