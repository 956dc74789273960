#include "util/strings.h"

#include <stdlib.h>
#include <string.h>

void strings_free(struct strings *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (struct strings){0};
}

/* The capacity is implied: the least power of two above the count. */
static void take(struct strings *list, char *text)
{
    const size_t used = list->count + 1;
    if ((used & (used - 1)) == 0)
        list->items = reallocate(list->items, 2 * used, sizeof *list->items);
    list->items[list->count++] = text;
    list->items[list->count] = NULL;
}

void strings_add(struct strings *list, const char *text)
{
    take(list, text_copy(text));
}

void strings_addf(struct strings *list, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    take(list, text_vformat(format, arguments));
    va_end(arguments);
}

void strings_add_all(struct strings *list, const struct strings *more)
{
    for (size_t i = 0; more && i < more->count; i++)
        strings_add(list, more->items[i]);
}

void strings_split(struct strings *list, const char *text, const char *separators)
{
    while (*(text += strspn(text, separators))) {
        const size_t length = strcspn(text, separators);
        take(list, text_slice(text, length));
        text += length;
    }
}

void strings_add_words(struct strings *list, const char *text)
{
    strings_split(list, text, " \t\r\n");
}

void strings_add_lines(struct strings *list, const char *text)
{
    while (*text) {
        const size_t length = strcspn(text, "\n");
        take(list, text_slice(text, length));
        text += length + (text[length] == '\n');
    }
}

bool strings_contain(const struct strings *list, const char *text)
{
    for (size_t i = 0; i < list->count; i++)
        if (text_equal(list->items[i], text))
            return true;
    return false;
}

static int compare(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

void strings_sort(struct strings *list)
{
    if (list->count > 1)
        qsort(list->items, list->count, sizeof *list->items, compare);
}

char *strings_join(const struct strings *list, const char *separator)
{
    size_t size = 1;
    for (size_t i = 0; i < list->count; i++)
        size += strlen(list->items[i]) + strlen(separator);
    char *text = allocate(size, 1);
    char *end = text;
    for (size_t i = 0; i < list->count; i++)
        end = stpcpy(stpcpy(end, i ? separator : ""), list->items[i]);
    return text;
}
