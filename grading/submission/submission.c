#include "submission/submission.h"

#include "submission/names.h"
#include "submission/walk.h"
#include "util/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static void source_clear(struct source *source)
{
    free(source->path);
    free(source->shown);
    free(source->text);
    free(source->problem);
    free(source->note);
    *source = (struct source){0};
}

static struct source read_source(const char *path, const char *shown)
{
    struct source source = {.path = text_copy(path), .shown = text_copy(shown)};
    source.text = file_read_text(path);
    if (source.text == NULL)
        source.problem = text_format("%s cannot be graded: %s.", shown, file_error(errno));
    return source;
}

static struct source read_candidate(const char *folder, const char *shown)
{
    OWNED char *path = text_format("%s%s%s", folder, text_ends_with(folder, "/") ? "" : "/", shown);
    if (stays_inside(path, folder))
        return read_source(path, shown);
    return (struct source){
        .path = text_copy(path),
        .shown = text_copy(shown),
        .problem = text_format("%s is a link that leads outside the submission, or nowhere. Hand "
                               "in the file itself.",
                               shown),
    };
}

/* Editors differ on the white space at the end of a file. */
static bool same_text(const char *left, const char *right)
{
    while (*left && *left == *right)
        left++, right++;
    return left[strspn(left, " \t\n")] == '\0' && right[strspn(right, " \t\n")] == '\0';
}

static bool is_untouched(const struct source *source, const struct lab *lab)
{
    OWNED char *starter = source->text ? file_read_text(lab->starter) : NULL;
    return starter && same_text(source->text, starter);
}

/* A copy of the same text, or of the untouched stub, is no rival. */
static void consider(struct source *chosen, struct source candidate, const struct lab *lab)
{
    if (chosen->path == NULL || is_untouched(chosen, lab) || candidate.problem) {
        source_clear(chosen);
        *chosen = candidate;
        return;
    }
    if (!same_text(chosen->text, candidate.text) && !is_untouched(&candidate, lab)) {
        chosen->problem = text_format("There are two different files for this lab: %s and %s. "
                                      "Remove or rename the one that should not be graded.",
                                      chosen->shown, candidate.shown);
        free(chosen->text);
        chosen->text = NULL;
    }
    source_clear(&candidate);
}

static struct source choose(const char *folder, const struct listing *listing,
                            const struct lab *lab)
{
    struct source chosen = {.problem = listing->problem ? text_copy(listing->problem) : NULL};
    const char *similar = NULL;
    for (size_t i = 0; i < listing->files.count && chosen.problem == NULL; i++) {
        const char *file = listing->files.items[i];
        if (submission_name_fits(path_name(file), lab->name))
            consider(&chosen, read_candidate(folder, file), lab);
        else if (similar == NULL && !strstr(file, "tests/") &&
                 name_resembles(path_name(file), lab->name))
            similar = file;
    }
    chosen.untouched = is_untouched(&chosen, lab);
    if (similar && !chosen.problem && (!chosen.text || chosen.untouched))
        chosen.note = text_format("%s was not graded: the file must be C source named %s.c.",
                                  similar, lab->name);
    return chosen;
}

static void open_folder(struct submission *submission, const char *folder)
{
    const struct course *course = submission->course;
    struct listing listing = listing_of(course, folder);
    for (size_t i = 0; i < course->lab_count; i++)
        submission->sources[i] = choose(folder, &listing, &course->labs[i]);
    strings_add_all(&submission->notes, &listing.notes);
    listing_free(&listing);
}

const struct lab *submission_lab_of_file(const struct course *course, const char *path)
{
    OWNED_STRINGS struct strings parts = {0};
    OWNED char *real = realpath(path, NULL);
    for (size_t i = 0; i < course->lab_count; i++)
        if (submission_name_fits(path_name(path), course->labs[i].name))
            return &course->labs[i];
    strings_split(&parts, real ? real : path, "/");
    for (size_t i = 0; i < course->lab_count; i++)
        if (strings_contain(&parts, course->labs[i].id))
            return &course->labs[i];
    return NULL;
}

static void open_file(struct submission *submission, const char *path, const struct lab *only_lab)
{
    const struct course *course = submission->course;
    const struct lab *lab = only_lab ? only_lab : submission_lab_of_file(course, path);
    if (lab)
        submission->sources[lab - course->labs] = read_source(path, path_name(path));
    else
        strings_addf(&submission->notes, "%s was not graded: its name is no lab's.",
                     path_name(path));
}

struct submission *submission_open(const struct course *course, const char *path,
                                   const struct lab *only_lab)
{
    struct submission *submission = allocate(1, sizeof *submission);
    submission->course = course;
    submission->sources = allocate(course->lab_count, sizeof *submission->sources);
    if (file_exists(path))
        open_file(submission, path, only_lab);
    else
        open_folder(submission, path);
    return submission;
}

void submission_free(struct submission *submission)
{
    for (size_t i = 0; i < submission->course->lab_count; i++)
        source_clear(&submission->sources[i]);
    free(submission->sources);
    strings_free(&submission->notes);
    free(submission);
}

const struct source *submission_source(const struct submission *submission, const struct lab *lab)
{
    return &submission->sources[lab - submission->course->labs];
}
