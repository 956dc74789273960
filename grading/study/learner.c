#include "study/learner.h"

#include <sys/stat.h>

char *learner_work_path(const struct grade_request *request)
{
    return request->submission ? text_copy(request->submission)
                               : course_default_submission(request->course);
}

/* In seconds, or 0 if the file is missing or still the stub. */
static double time_of_change(const struct source *source)
{
    struct stat status;
    if (source->text == NULL || source->untouched || stat(source->path, &status) != 0)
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
        const double changed = time_of_change(submission_source(submission, lab));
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
