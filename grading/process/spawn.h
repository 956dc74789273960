/* The one way in which a compiler, a test or a tool is started. Safe on any thread. */
#ifndef GRADING_SPAWN_H
#define GRADING_SPAWN_H

#include "util/strings.h"

enum {
    SPAWN_RECORD_FD = 3,
    SPAWN_KEPT_OUTPUT = 64 << 10,
    SPAWN_MAX_OUTPUT = 16 << 20, /* the process is killed past this, and so for the record */
};

enum spawn_kind {
    SPAWN_COMPILER, /* reads a submission's source */
    SPAWN_TEST,     /* runs a submission's code */
    SPAWN_TOOL,     /* the user's own tool on the user's own code, with the user's environment */
};

struct spawn_request {
    enum spawn_kind kind;
    const struct strings *arguments;   /* the first is looked up in PATH */
    const char *scratch;               /* its working folder, and the only one it may write */
    const struct strings *readable;    /* files and folders beyond the system's; may be NULL */
    const struct strings *environment; /* more NAME=value; may be NULL */
    unsigned cpu_seconds;              /* a backstop for each process; 0 for none */
    bool interactive;                  /* keeps the terminal and its Ctrl-C; nothing is captured */
};

enum spawn_end {
    SPAWN_EXITED,    /* `code` is the exit status */
    SPAWN_SIGNALLED, /* `code` is the signal */
    SPAWN_OUT_OF_CPU,
    SPAWN_FLOODED,
    SPAWN_STALLED,     /* it used no CPU for minutes */
    SPAWN_NOT_STARTED, /* `code` is the errno value */
};

struct spawn_result {
    enum spawn_end end;
    int code;
    char *output; /* the start of standard output and error, as they came; never NULL */
    char *record; /* what it wrote to SPAWN_RECORD_FD; never NULL */
};

/* Runs it to its end, then kills whatever it left in its process group. */
struct spawn_result spawn(const struct spawn_request *request);
void spawn_result_free(struct spawn_result *result);

/* Moves a descriptor above those that a child sets up for itself. Returns its number, or -1. */
int descriptor_raise(int descriptor);

bool spawn_succeeded(const struct spawn_result *result);

/* The rest of a sentence about the process, such as "exited with status 1". */
char *spawn_describe_end(const struct spawn_result *result);

#endif
