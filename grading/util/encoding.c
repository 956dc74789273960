/* Not iconv: its converters are loadable modules, which slim container images leave out. */
#include "util/encoding.h"

#include "util/fatal.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum {
    BYTE_ORDER_MARK = 0xfeff,
    REPLACEMENT = 0xfffd,
    DOS_END_OF_FILE = 0x1a,
    SAMPLE_SIZE = 512,
    MOST_GAPS = 2,
};

struct encoding {
    size_t unit; /* bytes */
    bool big_endian;
};

static bool is_character(uint32_t code)
{
    return code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
}

size_t utf8_read(const char *bytes, size_t size, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t lead = (uint8_t)bytes[0];
    const size_t length = 1U + (lead >= 0xc0) + (lead >= 0xe0) + (lead >= 0xf0);
    *code = lead;
    if (length == 1 || length > size || lead >= 0xf8)
        return 1;
    uint32_t value = lead & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if (((uint8_t)bytes[i] & 0xc0) != 0x80)
            return 1;
        value = value << 6 | ((uint8_t)bytes[i] & 0x3fU);
    }
    if (value < least[length] || !is_character(value))
        return 1;
    *code = value;
    return length;
}

size_t utf8_write(char *bytes, uint32_t code)
{
    static const uint8_t lead[] = {0, 0, 0xc0, 0xe0, 0xf0};
    const size_t length = 1U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3f));
    bytes[0] = (char)(lead[length] | code);
    return length;
}

/* Without a mark, UTF-16 shows in the zero half of each ASCII character. */
static struct encoding detect(const char *bytes, size_t size)
{
    if (size >= 4 && (!memcmp(bytes, "\xff\xfe\0\0", 4) || !memcmp(bytes, "\0\0\xfe\xff", 4)))
        return (struct encoding){4, bytes[0] == 0};
    if (size >= 2 && (!memcmp(bytes, "\xff\xfe", 2) || !memcmp(bytes, "\xfe\xff", 2)))
        return (struct encoding){2, (uint8_t)bytes[0] == 0xfe};
    const size_t sample = size < SAMPLE_SIZE ? size : SAMPLE_SIZE;
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < sample; i++)
        zeros[i % 2] += bytes[i] == 0;
    if (zeros[0] > sample / 4 || zeros[1] > sample / 4)
        return (struct encoding){2, zeros[0] > zeros[1]};
    return (struct encoding){1, false};
}

static uint32_t read_unit(const char *bytes, struct encoding encoding)
{
    uint32_t value = 0;
    for (size_t i = 0; i < encoding.unit; i++)
        value = value << 8 | (uint8_t)bytes[encoding.big_endian ? i : encoding.unit - 1 - i];
    return value;
}

static size_t read_character(const char *bytes, size_t size, struct encoding encoding,
                             uint32_t *code)
{
    if (encoding.unit == 1)
        return utf8_read(bytes, size, code);
    *code = read_unit(bytes, encoding);
    if (encoding.unit == 2 && size >= 4 && *code >> 10 == 0xd800 >> 10) {
        const uint32_t low = read_unit(bytes + 2, encoding);
        if (low >> 10 == 0xdc00 >> 10) {
            *code = 0x10000 + ((*code & 0x3ff) << 10 | (low & 0x3ff));
            return 4;
        }
    }
    if (!is_character(*code))
        *code = REPLACEMENT;
    return encoding.unit;
}

/* CR, CR LF and the CR CR LF of a file converted twice each end one line. */
static void unify_line_ends(char *text)
{
    char *end = text;
    for (const char *next = text; *next; next++) {
        if (next[0] == '\r' && (next[1] == '\n' || (next[1] == '\r' && next[2] == '\n')))
            continue;
        *end++ = (char)(*next == '\r' ? '\n' : *next);
    }
    *end = '\0';
}

char *encoding_decode(const char *bytes, size_t size)
{
    const struct encoding encoding = detect(bytes, size);
    char *text = allocate(2 * size + 1, 1);
    char *end = text;
    size_t gaps = 0; /* runs of NUL, which the compiler would pass over too */
    uint32_t code = 1;
    for (size_t at = 0; at + encoding.unit <= size;) {
        const bool in_gap = code == 0;
        at += read_character(bytes + at, size - at, encoding, &code);
        gaps += code == 0 && !in_gap;
        if (code != 0 && code != BYTE_ORDER_MARK && !(code == DOS_END_OF_FILE && at == size))
            end += utf8_write(end, code);
    }
    if (gaps > MOST_GAPS) {
        free(text);
        return NULL;
    }
    unify_line_ends(text);
    return text;
}
