/* Plans each run from the seed, and decides how many there are. */
#include "stress/stress.h"

#include "core/solution.h"
#include "core/stage.h"
#include "core/trace.h"
#include "stress/chance.h"
#include "stress/clock.h"
#include "stress/host.h"
#include "stress/memory.h"
#include "stress/supervise.h"
#include "stress/support.h"
#include "stress/tools.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    DEFAULT_RUNS = 12,
    SOLE_ENGINE_FACTOR = 8, /* for a scenario that the explorer does not run */
    MOST_ABANDONED_RUNS = 8,
    GUESSED_STEPS = 12, /* of a task, before any run has shown how many it takes */
};

/* A busy machine gets fewer runs by default. That costs coverage, and never a point. */
#define DEFAULT_TIME (40 * MILLISECOND)

struct campaign {
    uint64_t random;
    uint32_t runs;
    uint32_t abandoned;
    uint32_t most_steps[TASK_SLOTS];
    int64_t deadlines_waited;
};

static struct plan plan_run(struct campaign *campaign)
{
    static const enum pacing pacings[] = {PACING_SHUFFLE, PACING_DEMOTE, PACING_SHUFFLE,
                                          PACING_FREE};
    uint64_t *random = &campaign->random;
    struct plan plan = {
        .seed = chance_next(random),
        .pacing = pacings[campaign->runs % (sizeof pacings / sizeof *pacings)],
    };

    plan.one_in = (plan.pacing == PACING_DEMOTE ? 3U : 1U) << chance_below(random, 3);
    plan.short_patience = (50 * MICROSECOND) << chance_below(random, 6);
    for (uint32_t task = 0; task < SCENARIO_MAX_TASKS; task++) {
        const uint32_t steps = campaign->most_steps[task];
        if (active_scenario->roles[task].mortal && !chance_one_in(random, 8))
            plan.fatal_step[task] = 1 + chance_below(random, steps != 0 ? steps : GUESSED_STEPS);
    }
    return plan;
}

static void learn_from_run(struct campaign *campaign, struct coverage *coverage)
{
    for (uint32_t task = 0; task < TASK_SLOTS; task++) {
        const uint32_t steps = run->steps_taken[task];
        coverage->steps += steps;
        if (!(run->dead & TASK_BIT(task)) && steps > campaign->most_steps[task])
            campaign->most_steps[task] = steps < 4 * GUESSED_STEPS ? steps : 4 * GUESSED_STEPS;
    }
    campaign->deadlines_waited += run->longest_deadline;
    campaign->runs++;
}

/* Time spent on the scenario's own long deadlines cuts short even a number that was asked for. */
static bool has_done_enough(const struct campaign *campaign, uint32_t runs, int64_t began)
{
    if (campaign->abandoned >= MOST_ABANDONED_RUNS)
        return true;
    if (runs != 0)
        return campaign->runs >= runs || campaign->deadlines_waited > runs * (2 * MILLISECOND);

    const uint32_t factor = active_scenario->engines == ENGINES_STRESS ? SOLE_ENGINE_FACTOR : 1;
    return campaign->runs >= factor * DEFAULT_RUNS ||
           (campaign->runs > 0 && real_now() - began > factor * DEFAULT_TIME);
}

static enum verdict fail_to(const char *action, struct outcome *outcome)
{
    snprintf(outcome->reason, sizeof outcome->reason, "cannot %s: %s", action, strerror(errno));
    return VERDICT_ERROR;
}

static void skip(struct outcome *outcome, const char *reason)
{
    outcome->verdict = VERDICT_SKIPPED;
    snprintf(outcome->reason, sizeof outcome->reason, "%s", reason);
}

static enum verdict run_campaign(const struct stress_options *options, struct outcome *outcome)
{
    struct campaign campaign = {.random = options->seed};
    const int64_t began = real_now();
    bool started = false;

    while (!has_done_enough(&campaign, options->runs, began)) {
        if (!started && !hosts_start())
            return fail_to("start a process", outcome);
        const struct plan plan = plan_run(&campaign);
        const enum run_result result = supervise_run(&plan, outcome);

        started = result == RUN_PASSED;
        if (!started)
            hosts_stop();
        if (result == RUN_ERROR)
            return VERDICT_ERROR;
        if (result == RUN_ABANDONED)
            campaign.abandoned++;
        else
            learn_from_run(&campaign, &outcome->coverage);
        outcome->coverage.random_runs = campaign.runs;
        if (result == RUN_FAILED)
            return VERDICT_FAIL;
    }
    if (started)
        hosts_stop();
    return campaign.runs > 0 ? VERDICT_PASS : VERDICT_SKIPPED;
}

static void tidy(struct outcome *outcome)
{
    struct coverage *coverage = &outcome->coverage;

    coverage->bound = -1;
    snprintf(coverage->summary, sizeof coverage->summary, "%" PRIu64 " run%s on the real kernel",
             coverage->random_runs, coverage->random_runs == 1 ? "" : "s");
    if (outcome->verdict == VERDICT_PASS || outcome->verdict == VERDICT_FAIL)
        outcome->reason[0] = '\0';
    if (outcome->verdict != VERDICT_FAIL) {
        outcome->finding = (struct finding){0};
        outcome->trace.row_count = outcome->trace.rows_omitted = outcome->trace.task_count = 0;
    }
}

void stress_run(const struct scenario *scenario, const struct stress_options *options,
                struct outcome *outcome)
{
    struct scenario adapted = *scenario;

    /* With no hooks an observer would see the system calls alone, and draw wrong conclusions. */
    if (!solution.instrumented)
        adapted.observe = NULL;
    memset(outcome, 0, sizeof *outcome);
    active_scenario = &adapted;
    stage_view(0);
    tools_open();

    if (valgrind_tool == VALGRIND_HELGRIND && process_count() > 1) {
        skip(outcome, "helgrind cannot follow memory from one process to another");
    } else if (!support_check(scenario->needs, outcome->reason)) {
        outcome->verdict = VERDICT_SKIPPED;
    } else if (!control_open()) {
        outcome->verdict = fail_to("map shared memory", outcome);
    } else {
        outcome->verdict =
            memory_open() ? run_campaign(options, outcome) : fail_to("map a heap", outcome);
        memory_close();
        control_close();
    }
    if (outcome->verdict == VERDICT_FAIL && !solution.instrumented &&
        (scenario->observe != NULL || scenario->counted))
        skip(outcome, "its checks need to see the atomics, which a plain build hides");
    active_scenario = scenario;
    tidy(outcome);
}
