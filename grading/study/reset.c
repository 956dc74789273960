/* `futexlab reset`: puts a lab's stub back, once the learner's file is safe under another name. */
#include "study/hint.h"
#include "util/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

/*
 * Renames the file, so its bytes are kept whatever they are. The name ends in .bak, which the
 * grader never takes for a solution, and is claimed first, so no older backup is replaced.
 */
static char *move_to_backup(const char *path)
{
    for (unsigned number = 1;; number++) {
        char *backup = text_format("%s.%u.bak", path, number);
        const int claim = open(backup, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
        if (claim >= 0 && close(claim) == 0 && rename(path, backup) == 0)
            return backup;
        const int error = errno;
        if (claim >= 0)
            unlink(backup);
        if (claim >= 0 || error != EEXIST)
            fatal(EXIT_BROKEN, "cannot keep a backup as %s: %s. Nothing was changed", backup,
                  file_error(error));
        free(backup);
    }
}

/* Where a lab's file belongs when the work has none. */
static char *usual_path(const char *work, const struct lab *lab)
{
    OWNED char *folder = text_format("%s/%s", work, lab->id);
    if (!folder_exists(work))
        fatal(EXIT_USAGE, "%s is neither a folder nor a file of the lab %s", work, lab->name);
    return text_format("%s/%s.c", folder_exists(folder) ? folder : work, lab->name);
}

static void refuse_course_answers(const struct course *course, const char *path)
{
    OWNED char *real = realpath(path, NULL);
    if (real && path_below(real, course->solutions))
        fatal(EXIT_USAGE, "%s is one of the course's own answers. Nothing was changed", path);
}

static void restore(const char *path, const char *starter)
{
    OWNED char *shown = path_for_display(path);
    if (file_exists(path)) {
        OWNED char *backup = move_to_backup(shown);
        printf("Your work is kept in %s.\n", backup);
    }
    if (!file_write_text(path, starter))
        fatal(EXIT_BROKEN, "cannot write %s: %s", shown, file_error(errno));
    printf("%s is the stub again.\n", shown);
}

static enum exit_status run_reset(const struct arguments *arguments)
{
    struct grade_request request = grade_request_from(arguments);
    if (!arguments_flag(arguments, "lab"))
        course_require_lab(request.course, NULL);
    const struct lab *lab = learner_current_lab(&request, arguments);
    struct submission *submission = grade_open(&request);
    const struct source *source = submission_source(submission, lab);
    /* A file that is not even text may be reset. Any other problem leaves doubt about the file. */
    OWNED char *readable = source->path ? file_read_text(source->path) : NULL;
    if (source->problem && (source->path == NULL || readable))
        fatal(EXIT_USAGE, "%s Nothing was changed.", source->problem);

    OWNED char *work = learner_work_path(&request);
    OWNED char *path = source->path ? text_copy(source->path) : usual_path(work, lab);
    OWNED char *starter = file_read_text(lab->starter);
    if (starter == NULL)
        fatal(EXIT_BROKEN, "cannot read the stub %s: %s", lab->starter, file_error(errno));
    refuse_course_answers(request.course, path);
    if (source->text && text_equal(source->text, starter))
        printf("%s is the stub already.\n", lab->name);
    else
        restore(path, starter);
    hint_forget(&request, lab);
    submission_free(submission);
    grade_request_free(&request);
    return EXIT_PASSED;
}

static const struct command reset = {
    .name = "reset",
    .summary = "put a lab's stub back, and keep your file as a backup",
    .options = (const struct command_option[]){OPTION_LAB, OPTION_SUBMISSION, OPTION_COURSE, {0}},
    .run = run_reset,
};
REGISTER_COMMAND(reset)
