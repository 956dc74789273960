/* Small programs as data, for litmus tests and generated tests of the explorer. */
#ifndef TESTS_EXPLORE_PROGRAM_H
#define TESTS_EXPLORE_PROGRAM_H

#include "core/outcome.h"

enum {
    PROGRAM_WORDS = 2,
    PROGRAM_TASKS = 4,
    PROGRAM_LENGTH = 5,
    PROGRAM_MAX_RESULTS = 4096,
    RESULT_SIZE = 32,
};

enum opcode {
    END,
    LOAD,
    STORE,
    ADD,
    WEAK_CAS, /* from 0 to the value */
    FENCE,
    WAIT,
    WAKE,
    WRITE_DATA,
    READ_DATA_IF, /* only if the task's latest result is the value */
};

struct instruction {
    enum opcode opcode;
    uint32_t word;
    uint32_t value;
    memory_order order;
};

struct program {
    struct instruction tasks[PROGRAM_TASKS][PROGRAM_LENGTH + 1];
    struct faults faults;
};

/* Each is one digit for each result, task after task, then '/' and the words: "01/11". */
struct results {
    char list[PROGRAM_MAX_RESULTS][RESULT_SIZE];
    uint32_t count;
};

/* The scenario adds the result of each execution that ends to `results`, which it empties now. */
struct scenario program_scenario(const struct program *program, struct results *results);

/* Whether some result begins with `start`. */
bool results_include(const struct results *results, const char *start);

#endif
