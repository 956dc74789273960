/* futexlab autograde: grades one upload for a platform that may stop it at any moment. */
#include "batch/gather.h"
#include "batch/lab_result.h"
#include "confine/confine.h"
#include "grade/grade.h"
#include "report/format.h"
#include "util/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct destination {
    const struct format *format;
    const char *path;
};

struct autograding {
    struct grade_request request;
    struct gathered gathered;
    struct destination *destinations;
    size_t count;
};

static void read_destinations(struct autograding *job, const struct strings *values)
{
    job->count = values->count;
    job->destinations = allocate(values->count, sizeof *job->destinations);
    for (size_t i = 0; i < values->count; i++) {
        const char *value = values->items[i], *equals = strchr(value, '=');
        if (!equals || !equals[1])
            fatal(EXIT_USAGE, "--write takes FORMAT=FILE, as in junit=junit.xml, not '%s'", value);
        OWNED char *name = text_slice(value, (size_t)(equals - value));
        job->destinations[i] = (struct destination){format_require(name), equals + 1};
    }
}

/* `so_far` may be NULL. A lab that it lacks is the grader's error, not the student's zero. */
static json_t *publish(const struct autograding *job, const json_t *so_far)
{
    json_t *labs = json_array();
    for (size_t i = 0; i < job->request.labs.count; i++) {
        const struct lab *lab = job->request.labs.items[i];
        json_t *node = json_deep_copy(lab_result_find(so_far, lab));
        if (!node)
            node = lab_result_error(lab, "Grading was stopped before this lab was done.");
        json_array_append_new(labs, node);
    }
    json_t *result = grade_total(job->request.course, labs);
    json_object_set_new(result, "notes", json_deep_copy(json_object_get(so_far, "notes")));
    tree_append_texts(result, "notes", &job->gathered.refusals);
    for (size_t i = 0; i < job->count; i++) {
        const struct destination *to = &job->destinations[i];
        if (!format_write(to->format, result, to->path))
            fatal(EXIT_BROKEN, "cannot write %s: %s", to->path, strerror(errno));
    }
    return result;
}

static void publish_progress(const struct grade_progress *progress, void *job)
{
    if (progress->result)
        json_decref(publish(job, progress->result));
}

static enum exit_status run_autograde(const struct arguments *arguments)
{
    if (arguments->operands.count != 1)
        fatal(EXIT_USAGE, "name one upload: a folder, an archive or a C file");
    const char *name = arguments->operands.items[0];
    const char *shown = arguments_text(arguments, "format");
    const struct format *format = format_require(shown ? shown : "text");
    struct autograding job = {.request = grade_request_from(arguments)};
    read_destinations(&job, arguments_all(arguments, "write"));
    OWNED char *upload = realpath(name, NULL);
    if (!upload)
        fatal(EXIT_USAGE, "cannot read %s: %s", name, strerror(errno));
    OWNED char *gaps = confinement_gaps(NULL);
    if (gaps)
        complain("the submission cannot be fully confined here:\n%s", gaps);

    json_decref(publish(&job, NULL));
    job.gathered = gathered_create();
    gathered_add(&job.gathered, upload, folder_exists(upload) ? "" : path_name(name));
    struct grade_request request = job.request;
    request.submission = job.gathered.folder;
    request.portable = true;
    request.progress = publish_progress;
    request.context = &job;
    json_t *graded = grade_submission(&request);
    json_t *result = publish(&job, graded);
    if (!format_write(format, result, NULL))
        fatal(EXIT_BROKEN, "cannot write the report: %s", strerror(errno));

    enum exit_status status = grade_exit_status(result, arguments_flag(arguments, "require-all"));
    json_decref(result);
    json_decref(graded);
    gathered_free(&job.gathered);
    free(job.destinations);
    grade_request_free(&job.request);
    return status;
}

static const struct command autograde = {
    .name = "autograde",
    .summary = "grade one upload for a platform, and save the results after each lab",
    .operands = "DIR_OR_ARCHIVE",
    .options =
        (const struct command_option[]){
            {"write", "FORMAT=FILE", "keep this file up to date; may be repeated"},
            {"format", "NAME", "what to print at the end (default: text)"},
            {"require-all", NULL, "count a lab that is not started as failed"},
            OPTION_LAB,
            OPTION_JOBS,
            OPTION_COURSE,
            OPTION_ENGINE,
            OPTION_SEED,
            {0},
        },
    .run = run_autograde,
};
REGISTER_COMMAND(autograde)
