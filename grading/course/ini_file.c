#include "course/ini_file.h"

#include "util/files.h"

#include <errno.h>
#include <ini.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_SECTION = 49, /* inih cuts a longer name without a word */
};

struct reading {
    struct strings lines;
    size_t line; /* from 1 */
    bool indented;
    ini_visitor *visit;
    void *context;
    char *problem;
};

/* inih joins every indented line to the one before, but one that sets a key stands alone. */
static char *next_line(char *buffer, int size, void *stream)
{
    struct reading *reading = stream;
    if (reading->problem || reading->line == reading->lines.count)
        return NULL;
    const char *line = reading->lines.items[reading->line++];
    const char *start = line + strspn(line, " \t");
    const bool comment = *start == ';' || *start == '#';
    reading->indented = start > line && *start != '[' && strchr(start, '=') == NULL;
    if (*start == '[' && strcspn(start + 1, "]") > LONGEST_SECTION)
        reading->problem = text_format("a section's name has at most %d letters", LONGEST_SECTION);
    if (snprintf(buffer, (size_t)size, "%s%s\n", reading->indented ? " " : "",
                 comment ? "" : start) >= size)
        reading->problem = text_format("a line has at most %d characters", size - 2);
    return reading->problem ? NULL : buffer;
}

static int handle(void *user, const char *section, const char *key, const char *value)
{
    struct reading *reading = user;
    const struct ini_entry entry = {section, key, value ? value : "", reading->indented};
    if (reading->problem == NULL)
        reading->problem = reading->visit(&entry, reading->context);
    return 1;
}

char *ini_read(const char *path, ini_visitor *visit, void *context)
{
    OWNED char *shown = path_for_display(path);
    OWNED char *text = file_read_text(path);
    if (text == NULL)
        return text_format("cannot read %s: %s", shown, file_error(errno));

    struct reading reading = {.visit = visit, .context = context};
    text_replace(&text, "\u00a0", " ");
    strings_add_lines(&reading.lines, text);
    const int bad_line = ini_parse_stream(next_line, &reading, handle, &reading);
    char *problem = NULL;
    if (bad_line != 0)
        problem = text_format("%s:%d: expected [section] or key = value", shown, bad_line);
    else if (reading.problem)
        problem = text_format("%s:%zu: %s", shown, reading.line, reading.problem);
    free(reading.problem);
    strings_free(&reading.lines);
    return problem;
}
