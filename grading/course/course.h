/* The course: where its files are, and its labs as lab.ini and the settings file describe them. */
#ifndef GRADING_COURSE_H
#define GRADING_COURSE_H

#include "util/strings.h"

enum tier {
    TIER_SAFETY,
    TIER_EFFICIENCY, /* earns points only once every safety test passes */
};

struct lab_test {
    char *name;
    char *title;
    unsigned points;
    enum tier tier;
};

struct lab {
    char *id;   /* "08-mutex3", the name of its folders */
    char *name; /* "mutex3" */
    unsigned number;
    char *title;
    char *folder;       /* ROOT/labs/08-mutex3 */
    char *starter;      /* ROOT/labs/08-mutex3/tests/starter.txt: the stub as handed out */
    char *solutions;    /* ROOT/solutions/08-mutex3 */
    char *reference;    /* ROOT/solutions/08-mutex3/mutex3.c */
    char *tests_object; /* BUILD/labs/08-mutex3/tests.so */
    struct strings needs;
    struct strings symbols;
    struct strings optional;  /* symbols that are exported if the file defines them */
    struct strings forbidden; /* atomic operations and functions... */
    struct strings reasons;   /* ...and why each is */
    struct lab_test *tests;
    size_t test_count;
    unsigned points; /* the sum over its tests */
    double weight;   /* what it is worth in this course */
    bool chosen;     /* by the settings file; all are if there is none */
    char *problem;   /* why lab.ini cannot be used, or NULL. It spoils no other lab */
};

/* Each path is absolute. The comments name the environment variables that override them. */
struct course {
    char *root;      /* FUTEXLAB_ROOT: holds labs/ and harness/ */
    char *solutions; /* ROOT/solutions, which a handout lacks */
    char *build;     /* FUTEXLAB_BUILD: holds futexlab-run and the labs' tests */
    char *work;      /* FUTEXLAB_WORK: where the learner runs make, and keeps labs/; the root */
    char *settings;  /* FUTEXLAB_COURSE: labs/course.ini; NULL if there is none */
    struct strings compiler; /* FUTEXLAB_CC: gcc */
    struct strings launcher; /* FUTEXLAB_LAUNCHER: words before the runner, as for qemu-user */
    bool installed;          /* the root has no Makefile, so advice names futexlab, not make */
    char *title;
    struct strings solution_flags;
    struct strings wrapped; /* the imports that reach the harness */
    struct strings allowed; /* those that reach libc */
    struct lab *labs;       /* every lab, in order */
    size_t lab_count;
};

/* Exits with a message if it cannot. `settings` is a file to use, or NULL for the default. */
struct course *course_load(const char *settings);
void course_free(struct course *course);

/* By "mutex3", "8", "08", "08-mutex3", "labs/08-mutex3/" or "mutex3.c", in any case. Or NULL. */
const struct lab *course_find_lab(const struct course *course, const char *name);

/* The same, but exits with the list of labs. `name` may be NULL, for "none was given". */
const struct lab *course_require_lab(const struct course *course, const char *name);

struct lab_list {
    const struct lab **items; /* the caller frees the array */
    size_t count;
};

/* In course order. A name may be several, split by commas or spaces. None means those chosen. */
struct lab_list course_select(const struct course *course, const struct strings *names);

/* WORK/labs if it exists, else WORK. For an installed course, WORK is the working folder. */
char *course_default_submission(const struct course *course);

const struct lab_test *lab_find_test(const struct lab *lab, const char *name); /* or NULL */

/* Exits with the list of its tests. `name` is the unknown one, or NULL if none was given. */
_Noreturn void lab_refuse_test(const struct lab *lab, const char *name);

/* The running program's real path. */
char *program_path(void);

#endif
