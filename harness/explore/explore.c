#include "explore/explore.h"

#include "core/trace.h"
#include "explore/census.h"
#include "explore/explain.h"
#include "explore/facts.h"
#include "explore/player.h"
#include "explore/recorder.h"
#include "explore/search.h"
#include "explore/spin.h"
#include "explore/step.h"

#include <inttypes.h>
#include <string.h>

enum {
    DEFAULT_BUDGET = 600000,
    COSTLIEST_STEP_SHRUNK = 50000, /* an endless loop is too slow to run again and again */
    RANDOM_SHARE = 4,              /* random schedules get this fraction of the budget again */
};

#define SUMMARISE(coverage, ...) \
    text_append((coverage)->summary, sizeof(coverage)->summary, __VA_ARGS__)

__attribute__((noinline)) void explore_before_step(uint32_t number, const char *task)
{
    __asm__ volatile("" : : "r"(number), "r"(task));
}

static void forget_all(bool exact)
{
    knowledge_reset(exact);
    locations_reset();
    spin_reset();
}

static void begin(const struct scenario *scenario, struct outcome *outcome, bool exact)
{
    memset(outcome, 0, sizeof *outcome);
    step_open(scenario);
    forget_all(exact);
}

static void summarise(struct coverage *coverage, bool failed)
{
    const struct faults *faults = &active_scenario->faults;
    const bool has_faults =
        memcmp(faults, &(struct faults){0}, sizeof *faults) != 0 || knowledge.clock_matters;
    coverage->complete &= !failed;
    if (failed)
        SUMMARISE(coverage, "searched until a schedule failed");
    else if (coverage->complete)
        SUMMARISE(coverage, "all schedules");
    else if (coverage->bound >= 0)
        SUMMARISE(coverage, "all with up to %" PRId32 " preemption%s%s", coverage->bound,
                  coverage->bound == 1 ? "" : "s",
                  !has_faults            ? ""
                  : coverage->bound == 1 ? " or fault"
                                         : " or faults");
    else
        SUMMARISE(coverage, "only some schedules");
    if (!failed && !coverage->complete)
        SUMMARISE(coverage, ", and %" PRIu64 " at random", coverage->random_runs);
    if (!failed && spin_was_collapsed)
        SUMMARISE(coverage, " (spin loops collapsed)");
}

static void play_and_report(const struct schedule *schedule, struct play_options options,
                            struct outcome *outcome)
{
    struct playback playback = {0};
    options.record = true;
    play(schedule, options, &playback);
    outcome->verdict = playback.verdict;
    memcpy(outcome->reason, playback.misfit, sizeof outcome->reason);
    schedule_format(&playback.taken, outcome->schedule, sizeof outcome->schedule);
    report_rows(&outcome->trace, playback.loops_for_ever ? playback.taken.loop_length : 0);
    if (playback.verdict == VERDICT_FAIL)
        explain_failure(outcome);
    schedule_free(&playback.taken);
}

/* Only what a replay from a fresh start shows again is held against the solution. */
static void confirm(const struct schedule *found, struct outcome *outcome)
{
    struct schedule shortest = {0};
    forget_all(true);
    schedule_copy(&shortest, found);
    if (step_work - step.work_before < COSTLIEST_STEP_SHRUNK)
        shrink(&shortest);
    play_and_report(&shortest, (struct play_options){0}, outcome);
    schedule_free(&shortest);
    if (outcome->verdict != VERDICT_FAIL)
        play_and_report(found, (struct play_options){0}, outcome);
    if (outcome->verdict == VERDICT_FAIL)
        return;
    outcome->verdict = VERDICT_ERROR;
    outcome->reason[0] = '\0';
    text_append(outcome->reason, sizeof outcome->reason,
                "A schedule failed in the search but not when replayed. The scenario or the "
                "solution depends on something outside the model, such as uninitialised memory.");
}

void explore_search(const struct scenario *scenario, struct outcome *outcome)
{
    const uint64_t budget = scenario->step_budget != 0 ? scenario->step_budget : DEFAULT_BUDGET;
    struct schedule failing = {0};
    begin(scenario, outcome, false);
    bool failed = search_in_order(budget, &outcome->coverage, &failing);
    /* How many states fit depends on the processor. A random run stores none, however long. */
    const uint64_t random_budget = search_memory_is_full() ? budget : budget / RANDOM_SHARE;
    if (!failed && !outcome->coverage.complete)
        failed = search_at_random(random_budget, &outcome->coverage, &failing);
    summarise(&outcome->coverage, failed);
    if (failed)
        confirm(&failing, outcome);
    schedule_free(&failing);
    step_close();
}

static void play_text(const char *text, struct play_options options, struct outcome *outcome)
{
    struct schedule schedule = {0};
    if (schedule_parse(&schedule, text, outcome->reason, sizeof outcome->reason))
        play_and_report(&schedule, options, outcome);
    else
        outcome->verdict = VERDICT_MISFIT;
    outcome->coverage.bound = -1;
    SUMMARISE(&outcome->coverage, "one schedule");
    schedule_free(&schedule);
}

void explore_replay(const struct scenario *scenario, const char *schedule, struct outcome *outcome)
{
    begin(scenario, outcome, true);
    solution_output_shown = true;
    play_text(schedule, (struct play_options){.announce = true}, outcome);
    step_close();
}

/* Tries each move from here, which also reveals the choices within it. */
static void preview_moves(struct view *view)
{
    struct move moves[VIEW_MAX_MOVES + MAX_FAULT_MOVES];
    uint32_t count = 0;
    FOR_EACH_TASK (task, census.runnable)
        moves[count++] = (struct move){.task = (uint8_t)task};
    count += faults_list(moves + count);

    const struct checkpoint here = checkpoint_take();
    recording = true;
    for (; view->move_count < count && view->move_count < VIEW_MAX_MOVES; view->move_count++) {
        struct view_move *preview = &view->moves[view->move_count];
        step_take(moves[view->move_count]);
        move_format(moves[view->move_count], preview->token, sizeof preview->token);
        preview->row = report_row(here.record_count);
        for (uint32_t index = 0; index < step.offer_count && count < VIEW_MAX_MOVES; index++)
            moves[count++] = step.offers[index];
        checkpoint_return(&here);
    }
    recording = false;
}

void explore_view(const struct scenario *scenario, const char *schedule, struct outcome *outcome)
{
    begin(scenario, outcome, true);
    recorder_reset();
    play_text(schedule, (struct play_options){.stop_at_end = true}, outcome);
    if (outcome->verdict == VERDICT_PASS)
        preview_moves(&outcome->view);
    report_words(&outcome->view);
    step_close();
}
