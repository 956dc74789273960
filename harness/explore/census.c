#include "explore/census.h"

#include "explore/clock.h"
#include "explore/step.h"

struct census census;

static bool awaits(const struct task *task)
{
    const enum operation_kind kind = task->pending.kind;
    return task->state == TASK_READY && (kind == OP_AWAIT_TALLY || kind == OP_AWAIT_ASLEEP ||
                                         kind == OP_AWAIT_QUIET || kind == OP_GATE_WAIT);
}

/* A spinner that counts its laps in memory never comes to rest, and lets no other spinner rest. */
static bool someone_is_restless(void)
{
    for (uint32_t index = 0; index < task_count; index++)
        if (tasks[index]->changes == RESTLESS_CHANGES && tasks[index]->state == TASK_READY)
            return true;
    return false;
}

static bool is_parked(const struct task *task)
{
    return task->state == TASK_ASLEEP || task_has_ended(task) ||
           (active_scenario->may_spin &&
            (task->state == TASK_SPINNING || (task->in_call && someone_is_restless())));
}

/* OP_AWAIT_QUIET depends on all the others, so it is settled after them. */
static bool await_holds(const struct operation *await)
{
    switch (await->kind) {
    case OP_AWAIT_TALLY:
        return tally_read(await->address) >= (int32_t)await->operand;
    case OP_AWAIT_ASLEEP:
        return await->operand >= task_count || is_parked(tasks[await->operand]);
    case OP_GATE_WAIT:
        return value_read(await->address, sizeof(struct gate)) != 0;
    default:
        return false;
    }
}

static inline bool can_run(const struct task *task)
{
    return task->state == TASK_READY && (!awaits(task) || await_holds(&task->pending));
}

uint32_t census_running_calls(void)
{
    uint32_t found = 0;
    step.involves_others = true;
    for (uint32_t index = 0; index < task_count; index++)
        found |= tasks[index]->in_call && can_run(tasks[index]) ? TASK_BIT(index) : 0;
    return found;
}

void census_take(void)
{
    uint32_t in_call = 0;
    uint32_t presumed_spinning = 0;
    uint32_t awaiting_quiet = 0;
    census = (struct census){0};
    for (uint32_t index = 0; index < task_count; index++) {
        const struct task *task = tasks[index];
        const uint32_t bit = TASK_BIT(index);
        census.living |= task_has_ended(task) ? 0 : bit;
        in_call |= task->in_call ? bit : 0;
        if (can_run(task)) {
            census.runnable |= bit;
        } else if (task->state == TASK_ASLEEP && task->sleep_end != 0) {
            const enum timer timer = clock_timer(task);
            census.timing_out |= timer == TIMER_DUE ? bit : 0;
            census.napping |= timer == TIMER_NAP ? bit : 0;
        } else if (task->state == TASK_SPINNING) {
            presumed_spinning |= task->spin_is_endless ? 0 : bit;
        } else if (task->state == TASK_READY && task->pending.kind == OP_AWAIT_QUIET) {
            awaiting_quiet |= bit;
        }
    }
    /* A long spin is run to its end only when the verdict hangs on it. */
    if (!active_scenario->may_spin && (census.runnable & in_call) == 0)
        census.runnable |= presumed_spinning;
    if ((census.runnable | census.timing_out) == 0)
        census.runnable = awaiting_quiet != 0 ? awaiting_quiet : presumed_spinning;
    else if (awaiting_quiet != 0 && (census.runnable & ~in_call) == 0 && someone_is_restless())
        census.runnable |= awaiting_quiet;
    census.owed_a_turn = active_scenario->may_spin ? census.runnable : census.runnable & in_call;
}

void census_judge(void)
{
    /* While a call is under way, others may be waiting for no more than an inner lock. */
    if (census.owed_a_turn != 0)
        return;
    FOR_EACH_TASK (index, census.living & ~census.runnable) {
        const struct task *task = tasks[index];
        if (task->state == TASK_ASLEEP)
            clock_check_sleeper(task);
        if (task->state == TASK_SPINNING && !active_scenario->may_spin)
            step_fail(index, FINDING_BUSY_WAIT,
                      "%s spins for as long as it has to wait, and never goes to sleep.",
                      task_name_of(index));
    }
    if (census.living != 0 && (census.runnable | census.timing_out) == 0)
        step_fail_unexplained((uint32_t)__builtin_ctz(census.living), FINDING_DEADLOCK, CAUSE_HANG);
}
