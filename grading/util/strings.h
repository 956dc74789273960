/* A list of strings that owns them. `{0}` is the empty list. */
#ifndef GRADING_STRINGS_H
#define GRADING_STRINGS_H

#include "util/text.h"

struct strings {
    char **items; /* ends with NULL once anything has been added, as execv() wants */
    size_t count;
};

/* Frees a `struct strings` variable when it goes out of scope. */
#define OWNED_STRINGS __attribute__((cleanup(strings_free)))
void strings_free(struct strings *list);

void strings_add(struct strings *list, const char *text);
void strings_addf(struct strings *list, const char *format, ...) PRINTF_LIKE(2);
void strings_add_all(struct strings *list, const struct strings *more); /* `more` may be NULL */

/* Adds each piece between the separators, or between white space. Empty pieces are left out. */
void strings_split(struct strings *list, const char *text, const char *separators);
void strings_add_words(struct strings *list, const char *text);

/* Adds each line without its newline, empty ones too. */
void strings_add_lines(struct strings *list, const char *text);

bool strings_contain(const struct strings *list, const char *text);
void strings_sort(struct strings *list);
char *strings_join(const struct strings *list, const char *separator);

#endif
