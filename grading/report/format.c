#include "report/format.h"

#include "cli/command.h"
#include "util/files.h"

#include <stdlib.h>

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

bool format_write(const struct format *format, const json_t *result, const char *path)
{
    if (path == NULL || text_equal(path, "-")) {
        format->write(stdout, result);
        return fflush(stdout) == 0 && !ferror(stdout);
    }
    OWNED char *bytes = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&bytes, &size);
    if (memory == NULL)
        return false;
    format->write(memory, result);
    return fclose(memory) == 0 && file_write(path, bytes, size);
}
