#include "stress/standstill.h"

#include "core/solution.h"
#include "stress/clock.h"
#include "stress/procfs.h"

enum {
    ROUNDS = 4,
    LENIENCE_FOR_CHANGES = 4, /* a loop that changes memory may be getting somewhere */
};

#define TIMING_BEGINS_AFTER (5 * MILLISECOND)
#define SPINNING_TIME (20 * MILLISECOND) /* of a task with no hooks, on a processor */
#define ROUND_TIME NANOSECONDS_PER_SECOND

static int64_t processor_time(uint32_t task)
{
    return procfs_processor_time(process_of_task(task), run->seats[task].thread);
}

static struct effort effort_so_far(uint32_t task, bool timed)
{
    const struct work *work = &run->seats[task].work;
    return (struct effort){work->operations, work->changes, work->naps, work->clock_reads,
                           timed ? processor_time(task) : 0};
}

static struct effort effort_this_round(const struct standstill *standstill, uint32_t task)
{
    const struct effort *then = &standstill->efforts[task];
    const struct effort now = effort_so_far(task, standstill->timed);
    return (struct effort){now.operations - then->operations, now.changes - then->changes,
                           now.naps - then->naps, now.clock_reads - then->clock_reads,
                           now.processor_time - then->processor_time};
}

static void begin_round(struct standstill *standstill, uint32_t round)
{
    standstill->rounds = round;
    standstill->round_began = real_now();
    standstill->timed = false;
    FOR_EACH_TASK (task, standstill->moving)
        standstill->efforts[task] = effort_so_far(task, false);
}

/* A task whose waits keep failing claims to be asleep much of the time. */
static uint32_t find_moving(const struct standstill *standstill, const struct snapshot *now)
{
    uint32_t moving = snapshot_busy_tasks(now);

    FOR_EACH_TASK (task, now->in_state[SEAT_ASLEEP])
        if (now->status[task] != standstill->latest.status[task] ||
            ((standstill->moving & TASK_BIT(task)) && !evidence_task_rests(task)))
            moving |= TASK_BIT(task);
    return moving;
}

static bool has_spun_enough(const struct standstill *standstill, const struct effort *effort)
{
    const uint64_t share = LIMIT_SPIN_OPERATIONS / ROUNDS;

    /* It may be spinning until a moment that a fast machine has yet to reach. */
    if (effort->clock_reads != 0 && real_now() - standstill->round_began < LONGEST_NAP / ROUNDS)
        return false;
    return effort->operations >= (effort->changes != 0 ? LENIENCE_FOR_CHANGES * share : share);
}

static bool round_is_complete(struct standstill *standstill)
{
    standstill->napped = standstill->changed_memory = standstill->unseen = false;
    FOR_EACH_TASK (task, standstill->moving) {
        const struct effort effort = effort_this_round(standstill, task);

        standstill->changed_memory |= effort.changes != 0;
        if (effort.naps > LIMIT_NAPS / ROUNDS)
            standstill->napped = true;
        else if (has_spun_enough(standstill, &effort))
            continue;
        else if (effort.processor_time >= (solution.instrumented ? 8 * ROUND_TIME : ROUND_TIME))
            standstill->unseen = true;
        else
            return false;
    }
    return standstill->moving != 0;
}

bool standstill_update(struct standstill *standstill, const struct snapshot *now)
{
    const bool progressed = now->progress != standstill->latest.progress;
    const uint32_t moving = progressed ? snapshot_busy_tasks(now) : find_moving(standstill, now);

    standstill->latest = *now;
    if (progressed || moving != standstill->moving) {
        standstill->moving = moving;
        begin_round(standstill, 0);
        return false;
    }
    if (!standstill->timed && real_now() - standstill->round_began > TIMING_BEGINS_AFTER) {
        standstill->timed = true;
        FOR_EACH_TASK (task, moving)
            standstill->efforts[task].processor_time = processor_time(task);
    }
    if (round_is_complete(standstill) && evidence_confirms(now, moving))
        begin_round(standstill, standstill->rounds + 1);
    return standstill->rounds >= ROUNDS;
}

uint32_t standstill_spinners(const struct standstill *standstill, const struct snapshot *now)
{
    uint32_t spinners = 0;

    FOR_EACH_TASK (task, standstill->moving) {
        if (atomic_load(&run->seats[task].spins_since) == now->progress ||
            effort_this_round(standstill, task).naps > 1 ||
            (!solution.instrumented &&
             effort_this_round(standstill, task).processor_time >= SPINNING_TIME))
            spinners |= TASK_BIT(task);
    }
    return spinners;
}
