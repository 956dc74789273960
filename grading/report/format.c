#include "report/format.h"

#include "cli/command.h"
#include "util/files.h"

enum {
    MAX_FORMATS = 32,
};

static const struct format *formats[MAX_FORMATS];
static size_t format_count;

void format_register(const struct format *format)
{
    if (format_count == MAX_FORMATS)
        fatal(EXIT_BROKEN, "too many formats");
    formats[format_count++] = format;
}

const struct format *format_require(const char *name)
{
    OWNED_STRINGS struct strings names = {0};
    for (size_t i = 0; i < format_count; i++) {
        if (text_equal(formats[i]->name, name))
            return formats[i];
        strings_add(&names, formats[i]->name);
    }
    command_hand_over();
    strings_sort(&names);
    OWNED char *list = strings_join(&names, ", ");
    fatal(EXIT_USAGE, "unknown format '%s'. The formats are: %s", name, list);
}

char *format_render(const struct format *format, const json_t *result)
{
    char *text = NULL;
    size_t size = 0;
    FILE *memory = text_stream(&text, &size);
    format->write(memory, result);
    if (fclose(memory) != 0)
        fatal(EXIT_BROKEN, "out of memory");
    return text;
}

bool format_write(const struct format *format, const json_t *result, const char *path)
{
    if (path == NULL || text_equal(path, "-")) {
        format->write(stdout, result);
        return fflush(stdout) == 0 && !ferror(stdout);
    }
    OWNED char *text = format_render(format, result);
    return file_write_text(path, text);
}
