/*
 * Printing. A solution can open no file, so every stream is its output. What a call counts and
 * returns does not depend on whether the text is shown, so that a replay goes as the search went.
 */
#include "core/hooks_libc.h"
#include "core/output.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    FORMATTED_SIZE = 4096
};

static void print_bytes(const char *text, size_t size, uint32_t site)
{
    output_count(size, site);
    output_show(text, size);
}

static void print_text(const char *text, uint32_t site)
{
    print_bytes(text, strlen(text), site);
}

__attribute__((noinline, format(printf, 1, 0))) static void show_formatted(const char *format,
                                                                           va_list arguments)
{
    char text[FORMATTED_SIZE] = "";
    errno = *solution_errno(); /* for %m */
    vsnprintf(text, sizeof text, format, arguments);
    output_show(text, strlen(text));
}

/* Counts the format alone: formatting would litter the stack, which is part of a task's state. */
__attribute__((format(printf, 1, 0))) static int print_format(const char *format, va_list arguments,
                                                              uint32_t site)
{
    const size_t size = strlen(format);
    output_count(size, site);
    if (solution_output_shown)
        show_formatted(format, arguments);
    return (int)size;
}

/* The body of a variadic hook whose last named parameter is `format`. */
#define RETURN_PRINTED(format)                                       \
    va_list arguments;                                               \
    va_start(arguments, format);                                     \
    const int size = print_format(format, arguments, CALLER_SITE()); \
    va_end(arguments);                                               \
    return size

#define FORMATS(index, first) __attribute__((format(printf, index, first)))

LIBC_HOOK(FORMATS(1, 2) int, printf, const char *format, ...)
{
    RETURN_PRINTED(format);
}
LIBC_ALIAS(warn, printf);
LIBC_ALIAS(warnx, printf);

/* `target` is a stream, a descriptor, a priority or a flag: each is one register, and ignored. */
LIBC_HOOK(FORMATS(2, 3) int, fprintf, const void *target, const char *format, ...)
{
    (void)target;
    RETURN_PRINTED(format);
}
LIBC_ALIAS(dprintf, fprintf);
LIBC_ALIAS(syslog, fprintf);
LIBC_ALIAS(__printf_chk, fprintf);

LIBC_HOOK(FORMATS(3, 4) int, __fprintf_chk, FILE *stream, int flag, const char *format, ...)
{
    (void)stream;
    (void)flag;
    RETURN_PRINTED(format);
}

LIBC_HOOK(FORMATS(1, 0) int, vprintf, const char *format, va_list arguments)
{
    return print_format(format, arguments, CALLER_SITE());
}

LIBC_HOOK(FORMATS(2, 0) int, vfprintf, const void *target, const char *format, va_list arguments)
{
    (void)target;
    return print_format(format, arguments, CALLER_SITE());
}
LIBC_ALIAS(vdprintf, vfprintf);

/* This and the next three leave out the stream, which comes last. */
LIBC_HOOK(int, fputs, const char *text)
{
    print_text(text, CALLER_SITE());
    return 1;
}
LIBC_ALIAS(fputs_unlocked, fputs);

LIBC_HOOK(int, putchar, int character)
{
    const char byte = (char)character;
    print_bytes(&byte, 1, CALLER_SITE());
    return (unsigned char)byte;
}
LIBC_ALIAS(putc, putchar);
LIBC_ALIAS(fputc, putchar);
LIBC_ALIAS(putchar_unlocked, putchar);
LIBC_ALIAS(putc_unlocked, putchar);
LIBC_ALIAS(fputc_unlocked, putchar);

LIBC_HOOK(size_t, fwrite, const void *items, size_t size, size_t count)
{
    print_bytes(items, size * count, CALLER_SITE());
    return count;
}
LIBC_ALIAS(fwrite_unlocked, fwrite);

/* There is no buffer to flush or set, and a stream's lock must not serve as the solution's. */
LIBC_HOOK(int, fflush, void)
{
    return 0;
}
LIBC_ALIAS(fflush_unlocked, fflush);
LIBC_ALIAS(setbuf, fflush);
LIBC_ALIAS(setvbuf, fflush);
LIBC_ALIAS(setlinebuf, fflush);
LIBC_ALIAS(flockfile, fflush);
LIBC_ALIAS(funlockfile, fflush);
LIBC_ALIAS(isatty, fflush);

LIBC_HOOK(int, puts, const char *text)
{
    print_text(text, CALLER_SITE());
    print_text("\n", CALLER_SITE());
    return 1;
}

LIBC_HOOK(void, perror, const char *prefix)
{
    const char *cause = strerrordesc_np(*solution_errno());

    if (prefix && *prefix) {
        print_text(prefix, CALLER_SITE());
        print_text(": ", CALLER_SITE());
    }
    print_text(cause ? cause : "Unknown error", CALLER_SITE());
    print_text("\n", CALLER_SITE());
}

LIBC_HOOK(ssize_t, write, int descriptor, const void *bytes, size_t size)
{
    if (descriptor != STDOUT_FILENO && descriptor != STDERR_FILENO) {
        *solution_errno() = EBADF;
        return -1;
    }
    print_bytes(bytes, size, CALLER_SITE());
    return (ssize_t)size;
}
