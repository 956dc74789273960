#include "util/text.h"

#include "util/encoding.h"

#include <stdlib.h>
#include <string.h>

void text_release(char **text)
{
    free(*text);
}

char *text_copy(const char *text)
{
    return text_slice(text, strlen(text));
}

char *text_slice(const char *text, size_t length)
{
    return memcpy(allocate(length + 1, 1), text, length);
}

char *text_vformat(const char *format, va_list arguments)
{
    char *text = NULL;
    if (vasprintf(&text, format, arguments) < 0)
        abort();
    return text;
}

char *text_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = text_vformat(format, arguments);
    va_end(arguments);
    return text;
}

void text_extend(char **text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    OWNED char *tail = text_vformat(format, arguments);
    va_end(arguments);
    const size_t length = *text ? strlen(*text) : 0;
    const size_t added = strlen(tail) + 1;
    *text = reallocate(*text, length + added, 1);
    memcpy(*text + length, tail, added);
}

void text_replace(char **text, const char *old, const char *new)
{
    char *changed = NULL;
    const char *rest = *text;
    for (const char *found = NULL; (found = strstr(rest, old)); rest = found + strlen(old))
        text_extend(&changed, "%.*s%s", (int)(found - rest), rest, new);
    text_extend(&changed, "%s", rest);
    free(*text);
    *text = changed;
}

FILE *text_stream(char **text, size_t *size)
{
    FILE *stream = open_memstream(text, size);
    if (stream == NULL)
        fatal(EXIT_BROKEN, "out of memory");
    return stream;
}

bool text_equal(const char *left, const char *right)
{
    return strcmp(left, right) == 0;
}

bool text_starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool text_lists_word(const char *words, const char *word)
{
    for (size_t size = 0; *words; words += size + (words[size] == ' ')) {
        size = strcspn(words, " ");
        if (size == strlen(word) && strncmp(words, word, size) == 0)
            return true;
    }
    return false;
}

bool text_ends_with(const char *text, const char *suffix)
{
    const size_t length = strlen(text);
    return length >= strlen(suffix) && text_equal(text + length - strlen(suffix), suffix);
}

/* Controls drive terminals, direction marks reorder a line, and XML forbids U+FFFE and U+FFFF. */
static bool is_harmless(uint32_t code)
{
    if (code < 0x20)
        return code == '\n' || code == '\t';
    return !(code >= 0x7f && code <= 0x9f) && !(code >= 0x2028 && code <= 0x202e) &&
           !(code >= 0x2066 && code <= 0x2069) && code != 0xfffe && code != 0xffff;
}

char *text_printable(const char *text)
{
    size_t left = strlen(text);
    char *printable = allocate(2 * left + 1, 1);
    char *end = printable;
    while (left > 0) {
        uint32_t code = 0;
        const size_t size = utf8_read(text, left, &code);
        end += utf8_write(end, is_harmless(code) ? code : '?');
        text += size;
        left -= size;
    }
    return printable;
}

static bool starts_character(char byte)
{
    return ((unsigned char)byte & 0xc0) != 0x80;
}

size_t text_width(const char *text)
{
    size_t width = 0;
    for (; *text; text++)
        width += starts_character(*text);
    return width;
}

size_t text_prefix_size(const char *text, size_t width)
{
    size_t size = 0;
    while (text[size] && !(starts_character(text[size]) && width-- == 0))
        size++;
    return size;
}

char *text_shell_word(const char *text)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:,@";
    if (*text && text[strspn(text, plain)] == '\0')
        return text_copy(text);
    char *word = allocate(4 * strlen(text) + 3, 1);
    char *end = stpcpy(word, "'");
    for (; *text; text++) {
        if (*text == '\'')
            end = stpcpy(end, "'\\'");
        *end++ = *text;
    }
    *end = '\'';
    return word;
}
