/* The moves that befall a task: interruptions, time-outs, a step of the wall clock, death. */
#include "explore/census.h"
#include "explore/clock.h"
#include "explore/defer.h"
#include "explore/kernel.h"
#include "explore/perform.h"
#include "explore/recorder.h"

#include <errno.h>

static bool may_interrupt(void)
{
    return world.used.interruptions < active_scenario->faults.interruptions;
}

static uint32_t sleeper_choices(const struct task *task)
{
    const enum timer timer = clock_timer(task);
    uint32_t choices = 0;
    /* The kernel restarts an interrupted LOCK_PI by itself. */
    if (may_interrupt() && task->pending.kind != OP_LOCK_PI)
        choices |= 1U << CHOICE_EINTR | (task->pending.kind == OP_WAIT ? 1U << CHOICE_SPURIOUS : 0);
    if (timer == TIMER_DUE || timer == TIMER_NAP || (timer == TIMER_BACKUP && may_interrupt()))
        choices |= 1U << CHOICE_TIMEOUT;
    return choices;
}

static bool sees_wall_clock_next(const struct task *task)
{
    if (task->state == TASK_ASLEEP)
        return task->sleep_on_wall_clock;
    return task->in_call || task->context.deadline != 0;
}

/* A bit for each enum choice. */
static uint32_t choices_for(uint32_t index)
{
    const struct task *task = tasks[index];
    uint32_t choices = task->state == TASK_ASLEEP ? sleeper_choices(task) : 0;
    if (task->state == TASK_READY && task->may_expire && task->context.deadline > world.now)
        choices |= 1U << CHOICE_LATE;
    if (world.used.clock_steps < active_scenario->faults.clock_steps &&
        knowledge.reads_wall_clock && sees_wall_clock_next(task))
        choices |= 1U << CHOICE_CLOCK_FORWARD | 1U << CHOICE_CLOCK_BACK;
    if (task_may_die(index))
        choices |= 1U << CHOICE_DIE;
    return choices;
}

uint32_t faults_list(struct move moves[MAX_FAULT_MOVES])
{
    uint32_t count = 0;
    FOR_EACH_TASK (index, census.living) {
        for (uint32_t choices = choices_for(index); choices != 0; choices &= choices - 1)
            moves[count++] =
                (struct move){.task = (uint8_t)index, .choice = (uint8_t)__builtin_ctz(choices)};
    }
    return count;
}

bool move_is_possible(struct move move)
{
    if (!move_befalls(move))
        return (census.runnable & TASK_BIT(move.task)) != 0;
    return (census.living & TASK_BIT(move.task)) != 0 &&
           (choices_for(move.task) >> move.choice & 1) != 0;
}

void faults_inflict(struct move move)
{
    struct task *task = task_edit(move.task);
    if (recording)
        recorder_fault(move);
    switch (move.choice) {
    case CHOICE_SPURIOUS:
    case CHOICE_EINTR:
        world.used.interruptions++;
        clock_pass_half(task);
        queue_release(move.task, move.choice == CHOICE_EINTR ? -EINTR : 0);
        break;
    case CHOICE_TIMEOUT:
        world.used.interruptions += clock_timer(task) == TIMER_BACKUP;
        clock_expire(task);
        queue_release(move.task, -ETIMEDOUT);
        break;
    case CHOICE_LATE:
        clock_pass_deadline(task);
        break;
    case CHOICE_DIE:
        world.used.deaths++;
        if (has_deferred(task))
            defer_lose(task);
        perform_end(task, TASK_DEAD);
        break;
    default:
        world.used.clock_steps++;
        clock_step_wall(move.choice == CHOICE_CLOCK_FORWARD);
    }
}
