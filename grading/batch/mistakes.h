/* Counts how a class did in one lab. */
#ifndef GRADING_MISTAKES_H
#define GRADING_MISTAKES_H

#include "util/tree.h"

enum {
    MISTAKE_EXAMPLES = 3,
};

/* A kind of finding, or "build-error". */
struct mistake {
    char *kind;
    size_t students;                  /* each counts once, however many tests show it */
    char *message;                    /* the first student's */
    char *examples[MISTAKE_EXAMPLES]; /* the first students' keys */
    json_t *tests;                    /* title -> students */
};

struct lab_tally {
    size_t attempted;
    size_t passed;
    double points; /* of those who attempted it */
    struct mistake *mistakes;
    size_t mistake_count;
};

void lab_tally_add(struct lab_tally *tally, const json_t *lab, const char *key);
void lab_tally_sort(struct lab_tally *tally); /* commonest first */
void lab_tally_free(struct lab_tally *tally);

/* The title of the test that shows it most often, or "". */
const char *mistake_usual_test(const struct mistake *mistake);

#endif
