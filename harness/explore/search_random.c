/* What is left when the budget ends before the schedules do. */
#include "explore/census.h"
#include "explore/search.h"
#include "explore/state.h"
#include "explore/step.h"

enum {
    SEED = 1,
    LONGEST_STALL = 1000, /* steps in which no call returns */
    FAULT_ODDS = 12,
};

static uint32_t random_member(uint64_t *generator, uint32_t set)
{
    for (uint32_t skip = random_below(generator, (uint32_t)__builtin_popcount(set)); skip > 0;
         skip--)
        set &= set - 1;
    return (uint32_t)__builtin_ctz(set);
}

/* One task, the `laggard`, is seldom picked: many faults need it to stall while much happens. */
static struct move random_move(uint64_t *generator, uint32_t last, uint32_t switch_odds,
                               uint32_t laggard)
{
    if (census.runnable == 0 || random_below(generator, FAULT_ODDS) == 0) {
        struct move faults[MAX_FAULT_MOVES];
        const uint32_t count = faults_list(faults);
        if (count != 0)
            return faults[random_below(generator, count)];
    }
    if ((census.runnable & TASK_BIT(last)) != 0 && random_below(generator, switch_odds) != 0)
        return (struct move){.task = (uint8_t)last};
    const uint32_t eager = census.runnable & ~TASK_BIT(laggard);
    const bool only_eager = eager != 0 && random_below(generator, 4) != 0;
    return (struct move){
        .task = (uint8_t)random_member(generator, only_eager ? eager : census.runnable)};
}

static bool run_fails(uint64_t *generator, uint64_t work_limit, struct schedule *schedule)
{
    const uint32_t switch_odds = 2 + random_below(generator, 5);
    const uint32_t laggard = random_below(generator, task_count + 1);
    uint32_t last = random_below(generator, task_count);
    schedule_clear(schedule);
    census_take();
    for (uint32_t stalled = 0;
         census.living != 0 && stalled < LONGEST_STALL && step_work <= work_limit;) {
        const enum step_result result =
            step_take(random_move(generator, last, switch_odds, laggard));
        schedule_append(schedule, step.move);
        if (result == STEP_FAILED || result == STEP_MISFIT || knowledge.changed)
            return result == STEP_FAILED && !knowledge.changed;
        last = step.move.task;
        stalled = step.returned ? 0 : stalled + 1;
    }
    return false;
}

bool search_at_random(uint64_t budget, struct coverage *coverage, struct schedule *failing)
{
    uint64_t generator = SEED;
    const uint64_t work_limit = step_work + budget;
    step_start();
    state_reset();
    const struct state start = state_save();
    bool found = false;
    step_chance = &generator;
    while (!found && step_work <= work_limit) {
        state_load(&start);
        knowledge.changed = false;
        found = run_fails(&generator, work_limit, failing);
        coverage->random_runs += census.living == 0;
    }
    step_chance = NULL;
    return found;
}
