/* Finds and reads the file for each lab in a folder, as people really send them. */
#ifndef GRADING_SUBMISSION_H
#define GRADING_SUBMISSION_H

#include "course/course.h"

enum {
    SUBMISSION_MAX_ENTRIES = 50000,
    SUBMISSION_MAX_DEPTH = 32,
};

/* With neither text nor problem, the submission has no file for the lab. */
struct source {
    char *path;     /* as it can be opened */
    char *shown;    /* below the submission's folder, for reports */
    char *text;     /* UTF-8 with LF line ends */
    char *problem;  /* why no file can be graded: two candidates, a link that leads outside... */
    bool untouched; /* the text is the starter's, which the course check proves not started */
    char *note;     /* about a file of a similar name that was passed over, or NULL */
};

struct submission {
    const struct course *course;
    struct source *sources; /* one for each lab of the course */
    struct strings notes;   /* about files that were passed over */
};

/*
 * `path` is a folder, or one C file. Never fails: what is wrong becomes each lab's problem.
 * One file is taken for `only_lab` whatever its name, unless that is NULL.
 */
struct submission *submission_open(const struct course *course, const char *path,
                                   const struct lab *only_lab);
void submission_free(struct submission *submission);

const struct source *submission_source(const struct submission *submission, const struct lab *lab);

/* The lab of one file, by its name or else by a lab's folder in its path. Or NULL. */
const struct lab *submission_lab_of_file(const struct course *course, const char *path);

/* Whether a file's name is the lab's: "mutex3.c", "Mutex3.C", "mutex3 (1).c", "mutex3-1.c"... */
bool submission_name_fits(const char *file_name, const char *lab_name);

#endif
