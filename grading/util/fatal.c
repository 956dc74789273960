#include "util/fatal.h"

#include "util/text.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

static atomic_bool silenced;

static void complain_with(const char *format, va_list arguments)
    __attribute__((format(printf, 1, 0)));

static void complain_with(const char *format, va_list arguments)
{
    char *message = text_vformat(format, arguments);
    char *printable = text_printable(message);
    fprintf(stderr, "futexlab: %s\n", printable);
    free(printable);
    free(message);
}

void complain(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    complain_with(format, arguments);
    va_end(arguments);
}

void fatal(enum exit_status status, const char *format, ...)
{
    while (silenced)
        pause();
    va_list arguments;
    va_start(arguments, format);
    complain_with(format, arguments);
    va_end(arguments);
    exit((int)status);
}

void fatal_silence(void)
{
    silenced = true;
}

static void *or_exit(void *memory)
{
    if (memory == NULL) {
        fputs("futexlab: out of memory\n", stderr);
        exit(EXIT_BROKEN);
    }
    return memory;
}

void *allocate(size_t count, size_t size)
{
    return or_exit(calloc(count ? count : 1, size));
}

void *reallocate(void *memory, size_t count, size_t size)
{
    return or_exit(reallocarray(memory, count ? count : 1, size));
}
