/* futexlab replay: runs one test again, on one schedule or seed, and shows every step. */
#include "grade/advice.h"
#include "grade/runner.h"
#include "replay/debugger.h"
#include "report/page.h"

enum {
    MAX_SCENARIO = 1000,
};

struct replay {
    const struct grade_request *request;
    const struct source *source;
    struct run_request run;
    struct page page;
};

/* The first on which the schedule goes wrong, or else the first that it fits. */
static const char *test_for_schedule(const struct run_request *run)
{
    const char *fitting = NULL;
    for (size_t i = 0; i < run->lab->test_count; i++) {
        struct run_request trial = *run;
        trial.test = run->lab->tests[i].name;
        json_t *record = run_test(&trial);
        const json_t *execution = json_object_get(record, "execution");
        const bool shows = json_object_get(execution, "finding") != NULL;
        if (fitting == NULL && execution && !tree_text_is(record, "status", "misfit"))
            fitting = trial.test;
        json_decref(record);
        if (shows)
            return trial.test;
    }
    return fitting ? fitting : run->lab->tests[0].name;
}

static void show(const struct replay *replay, json_t *finding, bool with_command)
{
    advice_complete_finding(replay->request, replay->run.lab, replay->run.test, replay->source,
                            finding);
    if (!with_command)
        json_object_del(finding, "replay");
    page_finding(&replay->page, finding);
}

static void show_grade_command(const struct replay *replay, const char *lead)
{
    OWNED char *command = advice_command(replay->request, "grade", replay->run.lab, NULL);
    page_paragraph(&replay->page, STYLE_PLAIN, 0, "%s", lead);
    page_print(&replay->page, STYLE_PLAIN, "  %s\n", command);
}

static enum exit_status show_misfit(const struct replay *replay, json_t *record)
{
    json_t *execution = json_object_get(record, "execution");
    page_paragraph(&replay->page, STYLE_NOTICE, 0, "%s", tree_text(record, "reason"));
    if (json_array_size(json_object_get(execution, "trace")) > 0)
        show(replay, execution, false);
    show_grade_command(replay, "A schedule belongs to the code that it was found in. If the code "
                               "has changed, grade it again:");
    return EXIT_USAGE;
}

static void show_success(const struct replay *replay, json_t *record)
{
    json_t *execution = json_object_get(record, "execution");
    json_t *wanted = json_object_get(execution, "finding");
    if (execution == NULL) {
        page_coverage(&replay->page, record);
        page_paragraph(&replay->page, STYLE_GOOD, 0, "The test %s.",
                       tree_text_is(record, "status", "pass") ? "passes" : "cannot run here");
        return;
    }
    if (wanted)
        json_object_update(execution, wanted);
    show(replay, execution, false);
    if (wanted)
        page_paragraph(&replay->page, STYLE_GOOD, 0, "That is what this test asks you to show.");
    else
        show_grade_command(replay, "Nothing goes wrong on this schedule. To try the others:");
}

static enum exit_status show_record(const struct replay *replay, json_t *record)
{
    const struct lab *lab = replay->run.lab;
    if (tree_text_is(record, "status", "error"))
        fatal(EXIT_BROKEN, "%s", tree_text(record, "reason"));
    page_print(&replay->page, STYLE_BOLD, "== %02u %s  %s\n", lab->number, lab->name,
               lab_find_test(lab, replay->run.test)->title);
    page_lines(&replay->page, "  | ", tree_text(record, "output"));
    if (tree_text_is(record, "status", "misfit"))
        return show_misfit(replay, record);
    if (!tree_text_is(record, "status", "fail")) {
        show_success(replay, record);
        return EXIT_PASSED;
    }
    show(replay, json_object_get(record, "finding"), replay->run.schedule == NULL);
    return EXIT_FAILED;
}

/* Without a schedule, the debugger gets the one that the search has just found. */
static enum exit_status debug(const struct replay *replay, const json_t *record)
{
    struct run_request run = replay->run;
    const json_t *finding = json_object_get(record, "finding");
    if (run.schedule == NULL && json_object_get(finding, "schedule")) {
        run.schedule = tree_text(finding, "schedule");
        run.scenario = (unsigned)tree_integer(finding, "scenario_index");
    }
    if (run.schedule == NULL)
        fatal(EXIT_USAGE, "gdb follows a schedule of the explorer, and there is none. Give one "
                          "with SCHEDULE= for make or --schedule.");
    return debug_replay(&run, finding ? finding : json_object_get(record, "execution"));
}

static enum exit_status replay_built(struct replay *replay, bool under_gdb)
{
    const struct compiled *compiled = replay->run.compiled;
    if (compiled->status == COMPILE_NOT_STARTED)
        fatal(EXIT_USAGE, "%s is not started, so there is nothing to replay", replay->source->path);
    if (compiled->status != COMPILE_OK) {
        page_lines(&replay->page, "", compiled->message);
        return compiled->status == COMPILE_ERROR ? EXIT_BROKEN : EXIT_FAILED;
    }
    if (replay->run.test == NULL)
        replay->run.test = test_for_schedule(&replay->run);
    json_t *record = run_test(&replay->run);
    enum exit_status status = show_record(replay, record);
    if (under_gdb && status != EXIT_USAGE)
        status = debug(replay, record);
    json_decref(record);
    return status;
}

static enum exit_status run_replay(const struct arguments *arguments)
{
    struct grade_request request = grade_request_from(arguments);
    struct submission *submission = grade_open_one(&request);
    const struct lab *lab = request.labs.items[0];
    struct replay replay = {
        .request = &request,
        .source = submission_source(submission, lab),
        .page = page_for(stdout),
        .run = {.course = request.course,
                .lab = lab,
                .test = arguments_text(arguments, "test"),
                .engine = request.engine,
                .seed = request.seed,
                .runs = grade_stress_runs(&request),
                .scenario = (unsigned)arguments_number(arguments, "scenario", 1, MAX_SCENARIO, 0),
                .schedule = arguments_text(arguments, "schedule")},
    };
    if (replay.run.test ? !lab_find_test(lab, replay.run.test) : !replay.run.schedule)
        lab_refuse_test(lab, replay.run.test);

    struct compiled compiled = compile_solution(&(struct compile_request){
        .course = request.course, .lab = lab, .text = replay.source->text});
    replay.run.compiled = &compiled;
    const enum exit_status status = replay_built(&replay, arguments_flag(arguments, "gdb"));
    compiled_free(&compiled);
    submission_free(submission);
    grade_request_free(&request);
    return status;
}

static const struct command_option options[] = {
    OPTION_LAB,
    {"test", "NAME", "the test (default: the first on which the schedule goes wrong)"},
    {"scenario", "N", "which of the test's scenarios, from 1"},
    {"schedule", "TEXT", "as in 'A B2 C'; without it the test searches as usual"},
    {"gdb", NULL, "follow the schedule in gdb"},
    OPTION_SUBMISSION,
    OPTION_ENGINE,
    OPTION_SEED,
    OPTION_RUNS,
    OPTION_COURSE,
    {0},
};

static const struct command replay = {
    .name = "replay",
    .summary = "run one schedule again and show every step",
    .options = options,
    .run = run_replay,
};
REGISTER_COMMAND(replay)
