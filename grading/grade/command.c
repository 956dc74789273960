/* futexlab grade */
#include "grade/grade.h"
#include "report/format.h"
#include "report/page.h"
#include "report/result.h"
#include "util/files.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static void show_progress(const struct grade_progress *progress, void *context)
{
    (void)context;
    page_progress(progress->done, progress->total, progress->lab->id);
}

/* Before the work, so that none is lost. */
static void check_output(const char *path)
{
    OWNED char *folder = path_parent(path);
    if (folder_exists(path))
        fatal(EXIT_USAGE, "--output takes a file, but %s is a folder", path);
    if (text_ends_with(path, ".c"))
        fatal(EXIT_USAGE, "--output %s would put the report in place of C source", path);
    if (access(path, F_OK) != 0 && !text_equal(path, "-") &&
        (!folder_create(folder) || access(folder, W_OK) != 0))
        fatal(EXIT_USAGE, "cannot write %s: %s", path, strerror(errno));
}

static enum exit_status run_grade(const struct arguments *arguments)
{
    const char *format_name = arguments_text(arguments, "format");
    const struct format *format = format_require(format_name ? format_name : "text");
    const char *output = arguments_text(arguments, "output");
    struct grade_request request = grade_request_from(arguments);
    if (output)
        check_output(output);
    request.progress = show_progress;

    json_t *result = grade_submission(&request);
    if (!format_write(format, result, output))
        fatal(EXIT_BROKEN, "cannot write %s: %s", output ? output : "the report", strerror(errno));
    if (output && file_exists(output) && isatty(STDERR_FILENO)) {
        OWNED char *score = result_score(result);
        fprintf(stderr, "Score: %s. The report is in %s.\n", score, output);
    }
    const enum exit_status status =
        grade_exit_status(result, arguments_flag(arguments, "require-all"));
    json_decref(result);
    grade_request_free(&request);
    return status;
}

static const struct command_option options[] = {
    OPTION_SUBMISSION,
    {"lab", "NAME", "a lab, by name or number; may be repeated (default: all)"},
    OPTION_ENGINE,
    OPTION_SEED,
    OPTION_RUNS,
    {"format", "NAME", "text (the default), json, ktap, junit, html..."},
    {"output", "FILE", "where the report goes (default: standard output)"},
    {"require-all", NULL, "a lab that is not started counts as failing"},
    OPTION_JOBS,
    OPTION_COURSE,
    {0},
};

static const struct command grade = {
    .name = "grade",
    .summary = "grade a submission",
    .options = options,
    .run = run_grade,
};
REGISTER_COMMAND(grade)
