#include "stress/supervise.h"

#include "core/solution.h"
#include "core/trace.h"
#include "stress/await.h"
#include "stress/chance.h"
#include "stress/clock.h"
#include "stress/host.h"
#include "stress/report.h"
#include "stress/standstill.h"
#include "stress/waitv.h"

#include <stdio.h>
#include <string.h>

#define EAGER_INTERVAL (20 * MICROSECOND) /* just after a task has rung */
#define USUAL_INTERVAL (2 * MILLISECOND)
#define LONGEST_INTERVAL (10 * MILLISECOND)
#define FROZEN_GAP NANOSECONDS_PER_SECOND

enum {
    MOST_LOOKS = 20000, /* minutes, but they do not pass while this process is stopped */
    MOST_LOOKS_AFTER_NUDGE = 2000,
    LOOKS_BETWEEN_ROLL_CALLS = 8,
};

struct watch {
    struct standstill standstill;
    uint64_t random;
    uint32_t looks;
    uint32_t bell;
    int64_t interval;
    int64_t looked_at;
    bool frozen; /* as a paused container or a suspended machine is, with no signal to show it */
};

enum sight {
    SIGHT_NOTHING,
    SIGHT_HANG,
    SIGHT_STANDSTILL,
};

static void begin_run(const struct plan *plan)
{
    const struct faults *faults = &active_scenario->faults;

    memset(run, 0, sizeof *run);
    for (uint32_t task = 0; task < TASK_SLOTS && waitv_is_imitated; task++)
        control->waitv_lists[task].count = 0;
    run->plan = *plan;
    run->progress = 1;
    run->interruptions_left = faults->interruptions;
    run->weak_failures_left = faults->weak_failures;
    run->deaths_left = faults->deaths;
    seat_set_state(&run->seats[MAIN_TASK], SEAT_ACTIVE);
    host_order(0, ORDER_START_MAIN);
}

static void wait_for_news(struct watch *watch)
{
    control_wait(&control->bell, watch->bell, watch->interval);

    const uint32_t bell = atomic_load(&control->bell);
    const int64_t now = real_now();
    watch->interval = bell != watch->bell ? EAGER_INTERVAL : watch->interval * 3 / 2;
    if (watch->interval > LONGEST_INTERVAL)
        watch->interval = LONGEST_INTERVAL;
    watch->bell = bell;
    watch->frozen |= now - watch->looked_at > FROZEN_GAP;
    watch->looked_at = now;
    watch->looks++;
}

static uint32_t awaiting(const struct snapshot *now, enum operation_kind kind)
{
    uint32_t tasks = 0;
    FOR_EACH_TASK (task, now->in_state[SEAT_AWAITING])
        if (atomic_load(&run->seats[task].await_kind) == kind)
            tasks |= TASK_BIT(task);
    return tasks;
}

static uint32_t awaited_bit(uint32_t task)
{
    return TASK_BIT((uint32_t)atomic_load(&run->seats[task].await_value) % TASK_SLOTS);
}

/* The tasks whose await_asleep() or await_quiet() is over, if the claims are true. */
static uint32_t satisfied_tasks(const struct snapshot *now, uint32_t spinners)
{
    const uint32_t *in_state = now->in_state;
    const uint32_t resting = in_state[SEAT_ASLEEP] | in_state[SEAT_TIMED] | in_state[SEAT_DONE] |
                             in_state[SEAT_DEAD] | spinners;
    uint32_t tasks = 0;

    if ((in_state[SEAT_ACTIVE] | in_state[SEAT_NAPPING]) & ~spinners)
        return 0;
    FOR_EACH_TASK (task, awaiting(now, OP_AWAIT_ASLEEP))
        if (resting & awaited_bit(task))
            tasks |= TASK_BIT(task);
    return tasks != 0 || in_state[SEAT_TIMED] != 0 ? tasks : awaiting(now, OP_AWAIT_QUIET);
}

static uint32_t pick_one(uint64_t *random, uint32_t tasks)
{
    for (uint32_t skip = chance_below(random, (uint32_t)__builtin_popcount(tasks)); skip > 0;
         skip--)
        tasks &= tasks - 1;
    return (uint32_t)__builtin_ctz(tasks);
}

static enum sight look(struct watch *watch)
{
    const struct snapshot now = snapshot_take();
    if (await_release_ready())
        return SIGHT_NOTHING;

    const bool stuck = standstill_update(&watch->standstill, &now);
    const bool may_loop = active_scenario->may_spin || active_scenario->may_livelock;
    const uint32_t spinners = may_loop ? standstill_spinners(&watch->standstill, &now) : 0;
    const uint32_t satisfied = satisfied_tasks(&now, spinners);
    if (satisfied != 0) {
        if (evidence_confirms(&now, spinners)) {
            const uint32_t task = pick_one(&watch->random, satisfied);
            await_release(task, now.status[task]);
            watch->interval = USUAL_INTERVAL;
        }
        return SIGHT_NOTHING;
    }

    const uint32_t held =
        now.in_state[SEAT_ASLEEP] | (now.in_state[SEAT_AWAITING] & ~awaiting(&now, OP_NONE));
    if (snapshot_busy_tasks(&now) == 0 && held != 0 && evidence_confirms(&now, 0))
        return SIGHT_HANG;
    return stuck ? SIGHT_STANDSTILL : SIGHT_NOTHING;
}

static enum run_result conclude(enum run_result result, struct outcome *outcome, const char *reason)
{
    snprintf(outcome->reason, sizeof outcome->reason, "%s", reason);
    return result;
}

/* Wakes every sleeper for no reason. If one then gets on, only a wakeup was missing. */
static bool nudging_helps(struct watch *watch)
{
    const uint32_t progress = atomic_load(&run->progress);

    atomic_store(&run->nudged, true);
    atomic_store(&run->nudging, (UINT32_C(1) << process_count()) - 1);
    hosts_order(ORDER_NUDGE);
    watch->interval = EAGER_INTERVAL;
    for (watch->looks = 0; watch->looks < MOST_LOOKS_AFTER_NUDGE;) {
        wait_for_news(watch);
        if (atomic_load(&run->progress) != progress || atomic_load(&run->halt) != HALT_NONE)
            return true;
        if (atomic_load(&run->nudging) == 0 && look(watch) != SIGHT_NOTHING)
            break;
    }
    return atomic_load(&run->progress) != progress;
}

static enum run_result judge_hang(struct watch *watch, struct outcome *outcome)
{
    const struct snapshot now = snapshot_take();

    /* Real time can end a sleep before anyone has seen it. */
    FOR_EACH_TASK (task, awaiting(&now, OP_AWAIT_ASLEEP))
        if (run->longest_deadline != 0 && (awaited_bit(task) & now.in_state[SEAT_AWAITING]))
            return conclude(RUN_ABANDONED, outcome, "a sleep was too short to be seen");

    report_trace(&outcome->trace, 0);
    if (!report_oversleeping(outcome, now.in_state[SEAT_ASLEEP]))
        report_hang(outcome, &now, now.in_state[SEAT_ASLEEP] != 0 && nudging_helps(watch));
    return RUN_FAILED;
}

static enum run_result judge_standstill(const struct standstill *standstill,
                                        struct outcome *outcome)
{
    if (standstill->unseen && solution.instrumented)
        return conclude(RUN_ABANDONED, outcome, "the machine is too slow to finish a run");
    FOR_EACH_TASK (task, standstill->latest.in_state[SEAT_AWAITING])
        if (run->seats[task].in_call)
            return conclude(RUN_ABANDONED, outcome, "the test holds a task inside the solution");
    if (active_scenario->may_livelock && report_is_livelock(standstill))
        return conclude(RUN_ABANDONED, outcome, "the tasks are in a livelock, which is allowed");

    atomic_store(&run->halt, HALT_CLAIMED);
    report_trace(&outcome->trace, standstill->moving);
    report_standstill(outcome, standstill);
    return RUN_FAILED;
}

static enum run_result judge_halt(enum halt halt, struct outcome *outcome)
{
    run->failure.message[sizeof run->failure.message - 1] = '\0';
    if (halt != HALT_FAILED)
        return conclude(halt == HALT_ABANDONED ? RUN_ABANDONED : RUN_ERROR, outcome,
                        run->failure.message);
    report_trace(&outcome->trace, 0);
    report_failure(outcome);
    return RUN_FAILED;
}

static enum run_result watch_run(struct watch *watch, struct outcome *outcome)
{
    while (watch->looks < MOST_LOOKS) {
        wait_for_news(watch);
        const enum halt halt = atomic_load(&run->halt);
        if (halt > HALT_CLAIMED)
            return judge_halt(halt, outcome);
        if (atomic_load(&run->joined) & TASK_BIT(MAIN_TASK))
            return RUN_PASSED;
        if (watch->looks % LOOKS_BETWEEN_ROLL_CALLS == 0 && hosts_lost(outcome->reason))
            return RUN_ERROR;

        const enum sight sight = halt == HALT_NONE ? look(watch) : SIGHT_NOTHING;
        if (sight != SIGHT_NOTHING && hosts_lost(outcome->reason))
            return RUN_ERROR;
        if (sight == SIGHT_HANG)
            return judge_hang(watch, outcome);
        if (sight == SIGHT_STANDSTILL)
            return judge_standstill(&watch->standstill, outcome);
    }
    return conclude(RUN_ABANDONED, outcome, "the machine is too slow to finish a run");
}

enum run_result supervise_run(const struct plan *plan, struct outcome *outcome)
{
    struct watch watch = {
        .random = ~plan->seed,
        .bell = atomic_load(&control->bell),
        .interval = USUAL_INTERVAL,
        .looked_at = real_now(),
    };

    begin_run(plan);
    const enum run_result result = watch_run(&watch, outcome);
    if (result == RUN_FAILED && (watch.frozen || evidence_of_a_stop()))
        return conclude(RUN_ABANDONED, outcome, "the test was stopped and continued");
    return result;
}
