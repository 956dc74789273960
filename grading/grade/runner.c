#include "grade/runner.h"

#include "grade/record.h"
#include "process/scratch.h"
#include "process/spawn.h"
#include "util/files.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* Far above what the slowest right answers take. The engines' own budgets count steps. */
    TEST_CPU_SECONDS = 300,
    EMULATED_CPU_SECONDS = 1200,
    RUNS_WITHIN_BACKSTOP = 1000,
};

static char *runner_path(const struct course *course)
{
    return text_format("%s/futexlab-run", course->build);
}

static void add_option(struct strings *command, const char *name, const char *value)
{
    if (value == NULL)
        return;
    strings_add(command, name);
    strings_add(command, value);
}

static void add_number(struct strings *command, const char *name, uint64_t number)
{
    OWNED char *value = text_format("%" PRIu64, number);
    add_option(command, name, number ? value : NULL);
}

static void build_command(const struct run_request *request, struct strings *command)
{
    OWNED char *runner = runner_path(request->course);
    strings_add_all(command, request->tool);
    strings_add_all(command, &request->course->launcher);
    strings_add(command, runner);
    add_option(command, "--solution", request->compiled->library);
    add_option(command, "--tests", request->lab->tests_object);
    add_option(command, "--test", request->test);
    add_number(command, "--record-fd", request->interactive ? 0 : SPAWN_RECORD_FD);
    add_option(command, "--engine", request->engine);
    add_number(command, "--seed", request->seed);
    add_number(command, "--runs", request->runs);
    add_number(command, "--scenario", request->scenario);
    add_option(command, "--schedule", request->schedule);
    if (request->compiled->shows_barriers)
        strings_add(command, "--shows-barriers");
    if (request->view)
        strings_add(command, "--view");
    strings_add_all(command, request->options);
}

static unsigned cpu_backstop(const struct run_request *request)
{
    if (request->interactive)
        return 0;
    const bool emulated = request->tool || request->course->launcher.count > 0;
    return (emulated ? EMULATED_CPU_SECONDS : TEST_CPU_SECONDS) *
           (1 + request->runs / RUNS_WITHIN_BACKSTOP);
}

static struct spawn_result start_runner(const struct run_request *request)
{
    OWNED_STRINGS struct strings command = {0};
    OWNED_STRINGS struct strings readable = {0};
    OWNED char *runner = runner_path(request->course);
    OWNED char *unpacked = text_format("%s/unpacked", request->course->build);
    build_command(request, &command);
    strings_add(&readable, runner);
    strings_add(&readable, request->lab->tests_object);
    strings_add(&readable, request->compiled->library);
    if (folder_exists(unpacked))
        strings_add(&readable, unpacked);

    const bool trusted = request->unconfined || request->tool || request->interactive;
    char *scratch = trusted ? NULL : scratch_create();
    const struct spawn_result result = spawn(&(struct spawn_request){
        .kind = trusted ? SPAWN_TOOL : SPAWN_TEST,
        .arguments = &command,
        .scratch = trusted ? request->compiled->folder : scratch,
        .readable = &readable,
        .environment = request->environment,
        .cpu_seconds = cpu_backstop(request),
        .interactive = request->interactive,
    });
    scratch_remove(scratch);
    return result;
}

static char *find_unbuilt(const struct run_request *request)
{
    OWNED char *runner = runner_path(request->course);
    const char *needed = file_exists(runner) ? request->lab->tests_object : runner;
    OWNED char *shown = path_for_display(needed);
    return file_exists(needed) ? NULL : text_format("%s is not built. Run make.", shown);
}

json_t *run_test(const struct run_request *request)
{
    OWNED char *unbuilt = find_unbuilt(request);
    if (unbuilt)
        return json_pack("{ss so}", "status", "error", "reason", tree_string(unbuilt));

    struct spawn_result result = start_runner(request);
    json_t *record = record_read(request, &result);
    spawn_result_free(&result);
    return record;
}

json_t *run_describe_tests(const struct run_request *request, char **problem)
{
    OWNED_STRINGS struct strings options = {0};
    OWNED_STRINGS struct strings lines = {0};
    json_t *records = json_array();
    *problem = find_unbuilt(request);
    if (*problem)
        return records;

    struct run_request listing = *request;
    strings_add(&options, "--list");
    listing.options = &options;
    struct spawn_result result = start_runner(&listing);
    OWNED char *end = spawn_describe_end(&result);
    strings_add_lines(&lines, result.record);
    for (size_t i = 0; i < lines.count; i++)
        json_array_append_new(records, json_loads(lines.items[i], 0, NULL));
    if (!spawn_succeeded(&result))
        *problem = text_format("The runner %s: %s", end, result.output);
    spawn_result_free(&result);
    return records;
}

char *run_list_tests(const struct run_request *request, struct strings *names)
{
    char *problem = NULL;
    json_t *records = run_describe_tests(request, &problem);
    for (size_t i = 0; i < json_array_size(records); i++)
        strings_add(names, tree_text(json_array_get(records, i), "name"));
    json_decref(records);
    return problem;
}
