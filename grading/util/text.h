/* Strings. Each function that returns `char *` returns new memory, which the caller frees. */
#ifndef GRADING_TEXT_H
#define GRADING_TEXT_H

#include "util/fatal.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>

/* Frees a `char *` variable when it goes out of scope. */
#define OWNED __attribute__((cleanup(text_release)))
void text_release(char **text);

char *text_copy(const char *text);
char *text_slice(const char *text, size_t length);
char *text_format(const char *format, ...) PRINTF_LIKE(1);
char *text_vformat(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));

/* Appends to *text, which is NULL or allocated. */
void text_extend(char **text, const char *format, ...) PRINTF_LIKE(2);

/* Replaces each `old` in *text, which is allocated. */
void text_replace(char **text, const char *old, const char *new);

/* open_memstream() that cannot fail. *text is new memory, and valid once the stream is closed. */
FILE *text_stream(char **text, size_t *size);

bool text_equal(const char *left, const char *right);
bool text_starts_with(const char *text, const char *prefix);
bool text_ends_with(const char *text, const char *suffix);

/* Whether `word` is one of `words`, which have a space between each two. */
bool text_lists_word(const char *words, const char *word);

/* Valid UTF-8 with no control character but newline and tab. Stray bytes are read as Latin-1. */
char *text_printable(const char *text);

/* Columns that printable text takes, at one for each character. */
size_t text_width(const char *text);

/* Bytes in the first `width` characters. */
size_t text_prefix_size(const char *text, size_t width);

/* One word for a POSIX shell, quoted only if it must be. */
char *text_shell_word(const char *text);

#endif
