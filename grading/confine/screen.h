/*
 * Finds what would let a solution act unseen by the harness. These checks read what the compiler
 * made of the source, so no macro hides anything from them and no comment trips them.
 */
#ifndef GRADING_CONFINE_SCREEN_H
#define GRADING_CONFINE_SCREEN_H

#include "process/spawn.h"

#define INLINE_ASSEMBLY_RULE                                                                       \
    "Inline assembly may only pause, yield or be a compiler barrier, since the grader cannot see " \
    "what else it does. Use <stdatomic.h> for atomics and fences, and syscall() for the kernel."

/* The first broken rule. `message` is NULL if there is none; the caller frees it. */
struct breach {
    char *message;
    unsigned line; /* in the solution's own file, or 0 */
};

/*
 * `compiler` is a job that ran `gcc -c -save-temps NAME.c`, and so made the object from the very
 * files that these read. The first needs only the preprocessor to have finished.
 */
struct breach screen_inputs(const struct spawn_request *compiler, const char *name);
struct breach screen_code(const struct spawn_request *compiler, const char *name);

/* One of those files, NAME.SUFFIX. NULL if the compiler stopped before it wrote it. */
char *screen_read_stage(const struct spawn_request *compiler, const char *name, const char *suffix);

/* In a failed compiler's output: a limit that it ran into, which gcc takes for a bug of its own. */
struct breach screen_exhaustion(const char *output);

/* In the output of `gcc -E`, which ran in `folder`: a file that lies outside `readable`. */
struct breach screen_includes(const char *preprocessed, const char *folder,
                              const struct strings *readable);

/* In the same: attributes and names that get round the hooks, and text to fool the next check. */
struct breach screen_tokens(const char *preprocessed);

/* In the output of `gcc -S` for the file `source`: inline assembly that does anything. */
struct breach screen_assembly(const char *assembly, const char *source);

/* In the object: code that runs at load time or on the stack, and too much static data. */
struct breach screen_object(const char *path);

/* Whether each line of this assembly only delays, as pause does, or does nothing. */
bool assembly_is_harmless(const char *text);

#endif
