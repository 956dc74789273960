/* What the engine tells memcheck, helgrind and gcov. Each call does nothing without its tool. */
#ifndef HARNESS_STRESS_TOOLS_H
#define HARNESS_STRESS_TOOLS_H

#include "stress/control.h"

enum valgrind_tool {
    VALGRIND_ABSENT,
    VALGRIND_MEMCHECK,
    VALGRIND_HELGRIND, /* or any other */
};

extern enum valgrind_tool valgrind_tool;

/* By the supervisor, before it forks. */
void tools_open(void);

/* The solution's gcov counters are among its statics, so they are saved before those are replaced.
 */
void gcov_save_solution(void);

/* Makes all of this process's view usable again, for a new run. */
void memcheck_reset(void);

/* Marks the objects that have been created or released. */
void memcheck_update(void);

/* Inside an operation, where reports are off: reports bytes that the task may not touch. */
void memcheck_access(const void *address, uint32_t size);

/* Leaves the engine's and the scenario's bookkeeping unchecked. */
void helgrind_ignore_bookkeeping(void);

/* Reports the order that C11 gives an operation. The caller keeps other tasks out meanwhile. */
void helgrind_atomic(const struct operation *operation, const struct effect *effect);
void helgrind_fence(memory_order order);
void helgrind_before_futex(const struct operation *operation);
void helgrind_after_futex(const struct operation *operation, int64_t result);

/* The scenario's plain data lies among its bookkeeping, so a copy of the access is checked. */
void helgrind_datum(const struct operation *operation);

#endif
