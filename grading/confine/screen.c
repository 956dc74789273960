#include "confine/screen.h"

#include "confine/cell.h"
#include "confine/resources.h"
#include "util/files.h"

#include <errno.h>
#include <string.h>

char *screen_read_stage(const struct spawn_request *compiler, const char *name, const char *suffix)
{
    OWNED char *path = text_format("%s/%s.%s", compiler->scratch, name, suffix);
    size_t size = 0;
    char *text = file_read(path, (size_t)JOB_MAX_FILE_MIB << 20, &size);

    if (!text && errno != ENOENT)
        fatal(EXIT_BROKEN, "cannot read %s: %s", path, file_error(errno));
    /* A string literal may hold a NUL, which must not end the checks early. */
    for (size_t i = 0; text && i < size; i++)
        if (text[i] == '\0')
            text[i] = '?';
    return text;
}

struct breach screen_inputs(const struct spawn_request *compiler, const char *name)
{
    OWNED char *preprocessed = screen_read_stage(compiler, name, "i");
    OWNED_STRINGS struct strings readable = cell_readable(compiler);

    return screen_includes(preprocessed ? preprocessed : "", compiler->scratch, &readable);
}

struct breach screen_exhaustion(const char *output)
{
    static const struct {
        const char *sign;
        const char *resource;
    } limits[] = {
        {"File size limit exceeded", "disk space"},
        {"CPU time limit exceeded", "processor time"},
        {"out of memory allocating", "memory"},
        {"virtual memory exhausted", "memory"},
    };

    for (size_t i = 0; i < COUNT_OF(limits); i++)
        if (strstr(output, limits[i].sign))
            return (struct breach){.message =
                                       text_format("Compiling it takes too much %s. Look for a "
                                                   "huge array, or a macro that multiplies.",
                                                   limits[i].resource)};
    return (struct breach){0};
}

struct breach screen_code(const struct spawn_request *compiler, const char *name)
{
    OWNED char *preprocessed = screen_read_stage(compiler, name, "i");
    OWNED char *assembly = screen_read_stage(compiler, name, "s");
    OWNED char *source = text_format("%s.c", name);
    OWNED char *object = text_format("%s/%s.o", compiler->scratch, name);
    struct breach breach = screen_tokens(preprocessed ? preprocessed : "");

    if (!breach.message && assembly)
        breach = screen_assembly(assembly, source);
    if (!breach.message)
        breach = screen_object(object);
    return breach;
}
