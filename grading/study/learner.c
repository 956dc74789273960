#include "study/learner.h"

#include "util/files.h"

#include <errno.h>
#include <sys/stat.h>

char *learner_work_path(const struct grade_request *request)
{
    return request->submission ? text_copy(request->submission)
                               : course_default_submission(request->course);
}

char *learner_starter(const struct lab *lab)
{
    OWNED char *path = text_format("%s/tests/starter.txt", lab->folder);
    char *text = file_read_text(path);
    if (text == NULL)
        fatal(EXIT_BROKEN, "cannot read the stub %s: %s", path, file_error(errno));
    return text;
}

/* In seconds, or 0 if the file is missing or still the stub. */
static double time_of_change(const struct source *source, const struct lab *lab)
{
    struct stat status;
    if (source->text == NULL || stat(source->path, &status) != 0)
        return 0;
    OWNED char *starter = learner_starter(lab);
    if (text_equal(source->text, starter))
        return 0;
    return (double)status.st_mtim.tv_sec + (double)status.st_mtim.tv_nsec / 1e9;
}

const struct lab *learner_current_lab(const struct grade_request *request,
                                      const struct arguments *arguments)
{
    if (arguments_flag(arguments, "lab") && request->labs.count > 1)
        fatal(EXIT_USAGE, "%s takes one lab at a time", arguments->command->name);
    if (request->labs.count == 0)
        fatal(EXIT_USAGE, "the course has no labs");

    struct submission *submission = grade_open(request);
    const struct lab *current = request->labs.items[0];
    double latest = 0;
    for (size_t i = 0; i < request->labs.count; i++) {
        const struct lab *lab = request->labs.items[i];
        const double changed = time_of_change(submission_source(submission, lab), lab);
        if (changed > latest) {
            latest = changed;
            current = lab;
        }
    }
    submission_free(submission);
    return current;
}

json_t *learner_grade(const struct grade_request *request, const struct lab *lab)
{
    struct grade_request one = *request;
    one.labs = (struct lab_list){&lab, 1};
    json_t *result = grade_submission(&one);
    json_t *lab_result = json_incref(json_array_get(json_object_get(result, "labs"), 0));
    json_decref(result);
    return lab_result;
}

const json_t *learner_first_failure(const json_t *lab_result)
{
    const json_t *tests = json_object_get(lab_result, "tests");
    for (size_t i = 0; i < json_array_size(tests); i++)
        if (json_object_get(json_array_get(tests, i), "finding"))
            return json_array_get(tests, i);
    return NULL;
}
