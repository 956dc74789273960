/* A result as the flat list of cases that CI systems and course sites expect. */
#ifndef GRADING_FEEDBACK_H
#define GRADING_FEEDBACK_H

#include "util/tree.h"

enum verdict {
    VERDICT_PASSED,
    VERDICT_FAILED,
    VERDICT_SKIPPED, /* not started, or not run */
    VERDICT_ERROR,   /* the grader's fault */
};

/* A test, or a whole lab that has no test to show. */
struct feedback {
    const json_t *lab;
    const json_t *finding; /* or NULL */
    const char *name;      /* unique in its lab */
    char *title;           /* with the lab's name */
    enum verdict verdict;
    double score;
    double max_score;
    char *summary; /* one line */
    char *detail;  /* plain text, with the trace */
};

struct feedback_list {
    struct feedback *items;
    size_t count;
};

/* The details together hold at most about `room` bytes. */
struct feedback_list feedback_collect(const json_t *result, size_t room);
void feedback_free(struct feedback_list *list);

/* The score, the notes and the next step, in a few lines. */
char *feedback_overview(const json_t *result);

/* How many labs have this status. */
size_t labs_with_status(const json_t *result, const char *status);

#endif
