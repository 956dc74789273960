#include "study/hints_file.h"

#include <string.h>

enum {
    CODE_INDENT = 4,
};

struct reader {
    struct strings *hints;
    size_t first;  /* the index of the section's first hint */
    size_t margin; /* the column of the current hint's text */
    bool fenced;
    bool in_paragraph;
};

/* The width of "12. ", or 0 if the line starts no hint. */
static size_t number_width(const char *line)
{
    const size_t digits = strspn(line, "0123456789");
    return digits > 0 && text_starts_with(line + digits, ". ") ? digits + 2 : 0;
}

static void continue_hint(struct reader *reader, const char *line)
{
    char **hint = &reader->hints->items[reader->hints->count - 1];
    const size_t indent = strspn(line, " ");
    const char *text = line + indent;
    const bool was_in_paragraph = reader->in_paragraph;

    reader->in_paragraph = false;
    if (text_starts_with(text, "```")) {
        reader->fenced = !reader->fenced;
    } else if (reader->fenced) {
        text_extend(hint, "\n    %s", indent < reader->margin ? text : line + reader->margin);
    } else if (*text && !was_in_paragraph && indent >= reader->margin + CODE_INDENT) {
        text_extend(hint, "\n%s", line + reader->margin);
    } else if (*text) {
        text_extend(hint, "%s%s", was_in_paragraph ? " " : "\n", text);
        reader->in_paragraph = true;
    }
}

static void read_line(struct reader *reader, const char *line)
{
    const size_t width = reader->fenced ? 0 : number_width(line);
    if (width > 0) {
        strings_add(reader->hints, line + width);
        reader->margin = width;
        reader->in_paragraph = true;
    } else if (reader->hints->count > reader->first) {
        continue_hint(reader, line);
    }
}

static bool heads_topic(const char *heading, const char *topic)
{
    OWNED_STRINGS struct strings words = {0};
    strings_add_words(&words, heading);
    return words.count == 2 && text_equal(words.items[1], topic);
}

void hints_read(const char *markdown, const char *topic, struct strings *hints)
{
    OWNED_STRINGS struct strings lines = {0};
    struct reader reader = {.hints = hints, .first = hints->count};
    bool inside = false;

    strings_add_lines(&lines, markdown);
    for (size_t i = 0; i < lines.count; i++) {
        if (text_starts_with(lines.items[i], "## "))
            inside = heads_topic(lines.items[i], topic);
        else if (inside)
            read_line(&reader, lines.items[i]);
    }
}
