/* Turns a student's source into a shared object that the runner can load, and checks its rules. */
#ifndef GRADING_COMPILE_H
#define GRADING_COMPILE_H

#include "course/course.h"

struct compile_request {
    const struct course *course;
    const struct lab *lab;
    const char *text;                 /* the source */
    bool uninstrumented;              /* without the -fsanitize options, and with no rule checked */
    bool unwrapped;                   /* its calls go straight to libc, as for a benchmark */
    const struct strings *flags;      /* more options for compiling and linking; may be NULL */
    const struct strings *link_flags; /* more for linking alone; may be NULL */
};

enum compile_status {
    COMPILE_OK,
    COMPILE_NOT_STARTED, /* it is still the stub. The shared object exists */
    COMPILE_BREAKS_RULE, /* see message and line */
    COMPILE_REJECTED,    /* the student's fault: see message */
    COMPILE_ERROR,       /* the grader's or the machine's */
};

struct compiled {
    enum compile_status status;
    char *folder;        /* scratch, which holds name.c, name.o and name.so */
    char *object;        /* name.o */
    char *library;       /* name.so */
    char *message;       /* NULL when all is well */
    unsigned line;       /* of the broken rule, or 0 */
    char *warnings;      /* the compiler's, or NULL */
    bool shows_barriers; /* see barriers.h */
};

struct compiled compile_solution(const struct compile_request *request);

/* Also removes the folder. */
void compiled_free(struct compiled *compiled);

/* The compiler and its options, without the input and the output. For editors too. */
void compile_command(const struct compile_request *request, struct strings *command);

#endif
