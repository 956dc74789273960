/* Shared by the stand-ins for libc that imports.txt marks `wrap`. */
#ifndef HARNESS_HOOKS_LIBC_H
#define HARNESS_HOOKS_LIBC_H

#include "core/solution.h"
#include "core/task.h"

#include <errno.h>

/* Defines what a solution reaches when it calls `name`. No header has a use for the prototype. */
#define LIBC_HOOK(type, name, ...)   \
    type __wrap_##name(__VA_ARGS__); \
    type __wrap_##name(__VA_ARGS__)

/* The same under a second name. */
#define LIBC_ALIAS(name, target) \
    extern __typeof__(__wrap_##target) __wrap_##name __attribute__((alias("__wrap_" #target)))

static inline int *solution_errno(void)
{
    return current_task ? &current_task->error : &errno;
}

#endif
