/* Grades a submission into the JSON tree of docs/grader.md. Safe on any thread. */
#ifndef GRADING_GRADE_H
#define GRADING_GRADE_H

#include "cli/command.h"
#include "submission/submission.h"
#include "util/tree.h"

struct grade_progress {
    size_t done; /* builds and tests */
    size_t total;
    const struct lab *lab; /* that the last one belonged to */
    const json_t *result;  /* if that one finished a lab: the tree with the labs finished so far */
};

struct grade_request {
    const struct course *course;
    struct lab_list labs;
    const char *submission; /* a folder or one file; NULL for the default */
    const char *engine;     /* NULL for both */
    uint64_t seed;          /* 0 for the default */
    unsigned runs;          /* of each scenario under stress; 0 for the default */
    unsigned jobs;          /* 0 for the default */
    bool portable;          /* replay commands leave the submission out: the student runs them */

    /* Optional. Called on any thread, but one call at a time. */
    void (*progress)(const struct grade_progress *progress, void *context);
    void *context;
};

json_t *grade_submission(const struct grade_request *request);

/* The tree around an array of labs, which it takes over: version, course, score and max_score. */
json_t *grade_total(const struct course *course, json_t *labs);

enum exit_status grade_exit_status(const json_t *result, bool require_all);

/* Rows for a command's options, which grade_request_from() reads. */
// clang-format off
#define OPTION_SUBMISSION {"submission", "DIR", "the folder or file to grade (default: labs/)"}
#define OPTION_LAB {"lab", "NAME", "a lab, by name or number"}
#define OPTION_ENGINE {"engine", "NAME", "both (the default), explore or stress"}
#define OPTION_SEED {"seed", "N", "the seed of the stress engine"}
#define OPTION_RUNS {"runs", "N", "how often the stress engine runs each scenario"}
#define OPTION_JOBS {"jobs", "N", "processes at a time (default: three for every two cores)"}
#define OPTION_COURSE {"course", "FILE", "the settings file (default: labs/course.ini)"}
// clang-format on

/* Loads the course and checks the options. Exits with a message on wrong usage. */
struct grade_request grade_request_from(const struct arguments *arguments);

/* Frees what grade_request_from() made. */
void grade_request_free(struct grade_request *request);

/* How often the stress engine is asked to run: more when it grades alone. 0 is its default. */
unsigned grade_stress_runs(const struct grade_request *request);

/* The files of the request's submission. */
struct submission *grade_open(const struct grade_request *request);

/* The same, but exits with a message unless the request names one lab and its file is there. */
struct submission *grade_open_one(const struct grade_request *request);

#endif
