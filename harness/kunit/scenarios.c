/* Gives a case's scenarios to the engines, and brings what they find back to the case. */
#include "core/trace.h"
#include "explore/explore.h"
#include "kunit/case.h"

#include <inttypes.h>
#include <string.h>

const char *engine_set_name(enum engine_set engines)
{
    static const char *const names[] = {
        [ENGINES_BOTH] = "both",
        [ENGINES_EXPLORE] = "explore",
        [ENGINES_STRESS] = "stress",
    };
    return names[engines];
}

static bool includes(enum engine_set engines, enum engine_set engine)
{
    return engines == ENGINES_BOTH || engines == engine;
}

static _Noreturn void stop(struct case_report *report, enum case_status status, const char *reason)
{
    case_conclude(report, status, reason);
    kunit_abort(&report->test);
}

/* Numbers the scenario. Returns its entry if it is to run, else NULL. */
static struct case_scenario *enrol(struct case_report *report, const struct scenario *scenario,
                                   enum finding_kind expected)
{
    const struct run_options *options = report->options;

    if (report->scenario_count == CASE_MAX_SCENARIOS)
        stop(report, CASE_ERROR, "the case has too many scenarios; split it in two");
    struct case_scenario *entry = &report->scenarios[report->scenario_count++];
    entry->scenario = *scenario;
    entry->expected = expected;
    text_append(entry->title, sizeof entry->title, "%s",
                scenario->title ? scenario->title : report->test.name);
    if (options->list || (options->scenario != 0 && options->scenario != report->scenario_count))
        return NULL;
    return entry;
}

static struct outcome *fresh_outcome(struct case_report *report)
{
    memset(&report->outcome, 0, sizeof report->outcome);
    return &report->outcome;
}

static const struct engine_run *log_run(struct case_report *report, enum engine_set engine)
{
    struct engine_run *run = &report->runs[report->run_count++];
    *run = (struct engine_run){report->scenario_count, engine, report->outcome.coverage};
    return run;
}

static _Noreturn void stop_with(struct case_report *report, const struct engine_run *run,
                                const struct finding *finding)
{
    if (case_add_finding(report, finding))
        report->found_by = run;
    kunit_abort(&report->test);
}

/* Stops the case unless the run passed. */
static void judge(struct case_report *report, const struct engine_run *run)
{
    const struct outcome *outcome = &report->outcome;

    if (outcome->verdict == VERDICT_FAIL)
        stop_with(report, run, &outcome->finding);
    if (outcome->verdict == VERDICT_MISFIT)
        stop(report, CASE_MISFIT, outcome->reason);
    if (outcome->verdict == VERDICT_SKIPPED)
        stop(report, CASE_SKIPPED, outcome->reason);
    if (outcome->verdict == VERDICT_ERROR)
        stop(report, CASE_ERROR, outcome->reason);
}

static const struct engine_run *replay(struct case_report *report, const struct scenario *scenario,
                                       const char *schedule)
{
    struct outcome *outcome = fresh_outcome(report);

    if (report->options->view)
        explore_view(scenario, schedule, outcome);
    else
        explore_replay(scenario, schedule, outcome);
    const struct engine_run *run = log_run(report, ENGINES_EXPLORE);
    if (report->options->schedule)
        report->replayed = run;
    return run;
}

/* Returns whether the engine ran the scenario. */
static bool run_on(struct case_report *report, struct case_scenario *entry,
                   const struct scenario *scenario, enum engine_set engine)
{
    if (!includes(report->options->engines, engine) || !includes(scenario->engines, engine))
        return false;

    struct outcome *outcome = fresh_outcome(report);
    if (engine == ENGINES_EXPLORE)
        explore_search(scenario, outcome);
    else
        stress_run(scenario, &report->options->stress, outcome);
    if (outcome->verdict == VERDICT_SKIPPED) {
        text_append(entry->note, sizeof entry->note, "%s%s was left out of \"%s\": %s",
                    *entry->note ? "; " : "", engine_set_name(engine), entry->title,
                    outcome->reason);
        return false;
    }
    judge(report, log_run(report, engine));
    return true;
}

void kunit_run_scenario(struct kunit *test, const struct scenario *scenario)
{
    struct case_report *report = case_of(test);
    struct case_scenario *entry = enrol(report, scenario, FINDING_NONE);
    if (!entry)
        return;

    if (!report->options->schedule) {
        const bool explored = run_on(report, entry, scenario, ENGINES_EXPLORE);
        const bool stressed = run_on(report, entry, scenario, ENGINES_STRESS);
        entry->left_out = !explored && !stressed;
    } else if (includes(scenario->engines, ENGINES_EXPLORE)) {
        judge(report, replay(report, scenario, report->options->schedule));
    } else {
        entry->left_out = true;
    }
    if (entry->left_out && !*entry->note)
        text_append(entry->note, sizeof entry->note,
                    "\"%s\" was left out: it runs only on the %s engine", entry->title,
                    engine_set_name(scenario->engines));
}

static struct finding describe_miss(const struct outcome *outcome, bool empty,
                                    enum finding_kind wanted)
{
    struct finding miss = {.kind = FINDING_WRONG_RESULT};
    char *message = miss.message;
    const size_t size = sizeof miss.message;

    text_append(message, size, "The schedule should show %s, but ", finding_kind_name(wanted));
    if (empty) {
        text_append(message, size, "it is empty.");
    } else if (outcome->verdict == VERDICT_MISFIT) {
        text_append(message, size, "it does not fit the code: %s", outcome->reason);
    } else if (outcome->verdict == VERDICT_FAIL) {
        text_append(message, size, "it shows %s: %s", finding_kind_name(outcome->finding.kind),
                    outcome->finding.message);
        miss.line = outcome->finding.line;
    } else {
        text_append(message, size, "every task finishes and nothing goes wrong.");
    }
    text_append(miss.question, sizeof miss.question, "%s",
                empty ? "Which task has to move first, and how far?"
                      : "At which step does the trace first differ from what you meant?");
    return miss;
}

void kunit_run_schedule(struct kunit *test, const struct scenario *scenario, const char *schedule,
                        enum finding_kind kind)
{
    struct case_report *report = case_of(test);
    const struct run_options *options = report->options;
    struct outcome *outcome = &report->outcome;
    if (!enrol(report, scenario, kind))
        return;

    const char *text = options->schedule ? options->schedule : schedule ? schedule : "";
    const bool empty = text[strspn(text, " \t\r\n")] == '\0';
    const struct engine_run *run = replay(report, scenario, text);
    if (options->view || outcome->verdict == VERDICT_ERROR || outcome->verdict == VERDICT_SKIPPED ||
        (options->schedule && outcome->verdict == VERDICT_MISFIT)) {
        judge(report, run);
        return;
    }
    if (!empty && outcome->verdict == VERDICT_FAIL && outcome->finding.kind == kind)
        return;

    /* A stub's "not written yet" is the cause, and the schedule is not to blame. */
    if (outcome->verdict == VERDICT_FAIL && outcome->finding.kind == FINDING_CRASH)
        stop_with(report, run, &outcome->finding);
    const struct finding miss = describe_miss(outcome, empty, kind);
    outcome->schedule[0] = '\0';
    text_append(outcome->schedule, sizeof outcome->schedule, "%s", text);
    stop_with(report, run, &miss);
}

void case_review_scenarios(struct case_report *report)
{
    const uint32_t wanted = report->options->scenario;

    if (wanted > report->scenario_count) {
        char reason[FINDING_TEXT_SIZE] = "";
        text_append(reason, sizeof reason, "there is no scenario %" PRIu32 ": %s has %" PRIu32,
                    wanted, report->test.name, report->scenario_count);
        case_conclude(report, CASE_MISFIT, reason);
    }
    for (uint32_t i = 0; i < report->scenario_count && report->run_count == 0; i++)
        if (report->scenarios[i].left_out)
            case_conclude(report, CASE_SKIPPED, report->scenarios[i].note);
}
