/* Exit statuses, the ways to end with one, and allocation that cannot fail. */
#ifndef GRADING_FATAL_H
#define GRADING_FATAL_H

#include <stddef.h>

enum exit_status {
    EXIT_PASSED,
    EXIT_FAILED, /* an attempted lab fails */
    EXIT_USAGE,
    EXIT_BROKEN, /* the grader could not do its job */
};

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(index) __attribute__((format(printf, (index), (index) + 1)))

/* Prints "futexlab: " and the message, made printable, on standard error. */
void complain(const char *format, ...) PRINTF_LIKE(1);
_Noreturn void fatal(enum exit_status status, const char *format, ...) PRINTF_LIKE(2);

/* For a signal handler that is ending the program: a later fatal() just waits for the end. */
void fatal_silence(void);

void *allocate(size_t count, size_t size) __attribute__((returns_nonnull)); /* zeroed */
void *reallocate(void *memory, size_t count, size_t size) __attribute__((returns_nonnull));

#endif
