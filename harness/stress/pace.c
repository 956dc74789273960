#include "stress/pace.h"

#include "core/solution.h"
#include "stress/chance.h"
#include "stress/clock.h"
#include "stress/procfs.h"

#include <errno.h>
#include <limits.h>
#include <linux/futex.h>
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    MIDDLE_PRIORITY = 1 << 30, /* drawn priorities lie above it, demoted ones below */
    FIRST_SPIN_BREAK = 32,     /* steps with no progress; the breaks then grow rarer */
    RAREST_SPIN_BREAK = 1 << 12,
    SPINNING_STREAK = 256,
    LONGEST_BUSY_DELAY = 400, /* turns of an empty loop */
    LOOKS_AT_SLEEPER = 4,
};

#define LONGEST_DELAY (60 * MICROSECOND)
#define BRIEF_DELAY (10 * MICROSECOND)

static bool takes_turns(void)
{
    return run->plan.pacing != PACING_FREE && actor.index != MAIN_TASK;
}

/* A solution with no hooks keeps the turn for as long as it spins. */
static int64_t patience(void)
{
    return solution.instrumented ? 10 * MILLISECOND : 2 * MILLISECOND;
}

static uint32_t draw_priority(void)
{
    return MIDDLE_PRIORITY + chance_below(&actor.random, MIDDLE_PRIORITY);
}

static uint32_t foremost_task(void)
{
    uint32_t foremost = NOBODY;
    uint32_t highest = 0;

    FOR_EACH_TASK (task, tasks_in_state(SEAT_ACTIVE) & ~TASK_BIT(MAIN_TASK)) {
        const uint32_t priority = atomic_load(&run->seats[task].priority);
        if (priority > highest) {
            highest = priority;
            foremost = task;
        }
    }
    return foremost;
}

void pace_deal_priorities(uint32_t tasks)
{
    FOR_EACH_TASK (task, tasks)
        atomic_store(&run->seats[task].priority, draw_priority());
    atomic_store(&run->lowest_priority, MIDDLE_PRIORITY);
    atomic_store(&run->turn, foremost_task());
}

static void pass_turn(uint32_t next)
{
    uint32_t own = actor.index;
    if (next == own || !atomic_compare_exchange_strong(&run->turn, &own, next))
        return;
    /* A task may have become active since the choice, and be waiting already. */
    const uint32_t callees = next != NOBODY ? TASK_BIT(next) : tasks_in_state(SEAT_ACTIVE);
    if (callees != 0)
        syscall(SYS_futex, &run->turn, FUTEX_WAKE_BITSET, INT_MAX, NULL, NULL, callees);
}

/* Otherwise, on one core, the next task would always get in before the wait has begun. */
static void let_sleeper_lie_down(void)
{
    const uint32_t sleeper = atomic_exchange(&run->lying_down, 0) - 1;
    if (sleeper >= TASK_SLOTS)
        return;

    const struct seat *seat = &run->seats[sleeper];
    const pid_t process = control->processes[scenario_process_of(active_scenario, sleeper)];
    for (int look = 0; look < LOOKS_AT_SLEEPER; look++) {
        if (state_of(atomic_load(&seat->status)) == SEAT_ACTIVE ||
            procfs_status(process, seat->thread).state != THREAD_BUSY)
            return;
        real_sleep(BRIEF_DELAY << 2 * look);
    }
}

static void wait_for_turn(void)
{
    uint32_t holder = atomic_load(&run->turn);
    if (holder == actor.index)
        return;

    const struct timespec limit = timespec_from_nanoseconds(real_now() + patience());
    for (; holder != actor.index; holder = atomic_load(&run->turn)) {
        if (holder == NOBODY || (syscall(SYS_futex, &run->turn, FUTEX_WAIT_BITSET, holder, &limit,
                                         NULL, TASK_BIT(actor.index)) != 0 &&
                                 errno != EAGAIN))
            atomic_compare_exchange_strong(&run->turn, &holder, actor.index);
    }
}

static void take_turn(void)
{
    wait_for_turn();
    if (atomic_load(&run->lying_down) != 0)
        let_sleeper_lie_down();
}

/* Threads start further apart than a whole role takes to run. */
static void start_together(void)
{
    const uint32_t tasks = scenario_task_count(active_scenario);
    const int64_t limit = real_now() + patience();
    uint32_t started = atomic_fetch_add(&run->started, 1) + 1;

    if (started == tasks)
        control_wake(&run->started);
    for (; started < tasks && real_now() < limit; started = atomic_load(&run->started))
        control_wait(&run->started, started, patience());
}

void pace_begin(void)
{
    if (takes_turns())
        take_turn();
    else if (actor.index != MAIN_TASK)
        start_together();
}

static void delay(void)
{
    const uint32_t kind = chance_below(&actor.random, 16);

    if (kind == 0) {
        sched_yield();
    } else if (kind < 8) {
        real_sleep(1 + chance_below(&actor.random, LONGEST_DELAY));
    } else {
        for (volatile uint32_t left = chance_below(&actor.random, LONGEST_BUSY_DELAY); left > 0;)
            left--;
    }
}

static void fall_behind(void)
{
    atomic_store(&actor.seat->priority, atomic_fetch_sub(&run->lowest_priority, 1) - 1);
}

/* Returns whether the task has gone on alone for so long that it should let others run. */
static bool needs_a_break(void)
{
    const uint32_t progress = atomic_load_explicit(&run->progress, memory_order_relaxed);
    if (progress != actor.streak_progress) {
        actor.streak_progress = progress;
        actor.streak = 0;
    }
    const uint32_t streak = ++actor.streak;
    if (streak == SPINNING_STREAK) {
        atomic_store(&actor.seat->spins_since, progress);
        if (atomic_load(&run->awaiting) & ~TASK_BIT(MAIN_TASK))
            ring_supervisor();
    }
    return streak >= FIRST_SPIN_BREAK &&
           ((streak & (streak - 1)) == 0 || streak % RAREST_SPIN_BREAK == 0);
}

static void step_freely(bool delayed, bool tired)
{
    if (tired &&
        (tasks_in_state(SEAT_ACTIVE) != TASK_BIT(actor.index) || actor.streak == SPINNING_STREAK))
        real_sleep(BRIEF_DELAY);
    else if (delayed)
        delay();
}

void pace_step(bool willing)
{
    const bool tired = needs_a_break();
    const bool spinning = actor.streak > FIRST_SPIN_BREAK;
    if (actor.index == MAIN_TASK || (spinning && !tired))
        return;

    const bool delayed = chance_one_in(&actor.random, willing ? 2 : run->plan.one_in);
    if (!takes_turns()) {
        step_freely(delayed, tired);
        return;
    }
    take_turn();
    if (tired || (delayed && run->plan.pacing == PACING_DEMOTE))
        fall_behind();
    else if (delayed)
        atomic_store(&actor.seat->priority, draw_priority());
    pass_turn(foremost_task());
    take_turn();
}

void pace_leave(bool to_sleep)
{
    if (!takes_turns())
        return;
    const uint32_t next = foremost_task();
    if (to_sleep && next != NOBODY)
        atomic_store(&run->lying_down, actor.index + 1);
    pass_turn(next);
}

void pace_resume(void)
{
    if (!takes_turns())
        return;
    if (chance_one_in(&actor.random, 2))
        atomic_store(&actor.seat->priority, draw_priority());
    atomic_fetch_add(&run->awakenings, 1);
    if (atomic_load(&run->expecting_sleepers) != 0)
        control_wake(&run->awakenings);
    take_turn();
}

uint32_t pace_before_wake(void)
{
    return atomic_load(&run->awakenings);
}

void pace_after_wake(uint32_t before, uint32_t woken)
{
    if (!takes_turns() || woken == 0)
        return;

    const int64_t limit = real_now() + patience() / 2;
    atomic_fetch_add(&run->expecting_sleepers, 1);
    for (;;) {
        const uint32_t awakenings = atomic_load(&run->awakenings);
        const int64_t left = limit - real_now();
        if (awakenings - before >= woken || left <= 0)
            break;
        control_wait(&run->awakenings, awakenings, left);
    }
    atomic_fetch_sub(&run->expecting_sleepers, 1);
}
