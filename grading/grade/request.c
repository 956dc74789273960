/* From the command line to a request, and from a request to its files. */
#include "grade/grade.h"
#include "submission/names.h"
#include "util/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MAX_JOBS = 256,
    MAX_RUNS = 1000000,
};

static const char *checked_engine(const char *name)
{
    if (name && !text_equal(name, "both") && !text_equal(name, "explore") &&
        !text_equal(name, "stress"))
        fatal(EXIT_USAGE, "unknown engine '%s'. The engines are: both, explore, stress", name);
    return name;
}

static void check_submission(const char *path)
{
    if (access(path, R_OK) != 0)
        fatal(EXIT_USAGE, "cannot read the submission '%s': %s", path, strerror(errno));
    if (file_exists(path) && (name_is_archive(path_name(path)) || text_ends_with(path, ".xz")))
        fatal(EXIT_USAGE, "%s is an archive. Unpack it first, or use futexlab batch.", path);
}

/* One file is one lab's, so the others are not reported as missing. */
static void narrow_to_file(struct grade_request *request, bool named)
{
    const struct lab *lab = named && request->labs.count == 1
                                ? request->labs.items[0]
                                : submission_lab_of_file(request->course, request->submission);
    request->labs.items[0] = lab ? lab : course_require_lab(request->course, NULL);
    request->labs.count = 1;
}

struct grade_request grade_request_from(const struct arguments *arguments)
{
    struct grade_request request = {
        .submission = arguments_text(arguments, "submission"),
        .engine = checked_engine(arguments_text(arguments, "engine")),
        .seed = arguments_number(arguments, "seed", 0, INT64_MAX, 0),
        .runs = (unsigned)arguments_number(arguments, "runs", 1, MAX_RUNS, 0),
        .jobs = (unsigned)arguments_number(arguments, "jobs", 1, MAX_JOBS, 0),
    };
    request.course = course_load(arguments_text(arguments, "course"));
    if (request.submission)
        check_submission(request.submission);
    request.labs = course_select(request.course, arguments_all(arguments, "lab"));
    if (request.submission && file_exists(request.submission))
        narrow_to_file(&request, arguments_flag(arguments, "lab"));
    return request;
}

void grade_request_free(struct grade_request *request)
{
    free(request->labs.items);
    course_free((struct course *)request->course);
}

struct submission *grade_open(const struct grade_request *request)
{
    OWNED char *usual = course_default_submission(request->course);
    return submission_open(request->course, request->submission ? request->submission : usual,
                           request->labs.count == 1 ? request->labs.items[0] : NULL);
}

struct submission *grade_open_one(const struct grade_request *request)
{
    const struct lab *lab = request->labs.count == 1 ? request->labs.items[0]
                                                     : course_require_lab(request->course, NULL);
    if (lab->problem)
        fatal(EXIT_BROKEN, "%s", lab->problem);
    struct submission *submission = grade_open(request);
    const struct source *source = submission_source(submission, lab);
    if (source->problem)
        fatal(EXIT_FAILED, "%s", source->problem);
    if (source->text == NULL)
        fatal(EXIT_USAGE, "the submission has no %s.c. %s", lab->name,
              source->note ? source->note : "Name its folder with SUBMISSION= or --submission.");
    return submission;
}
