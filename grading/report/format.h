/*
 * An output format is a writer over the result tree. It registers itself from its own file:
 *
 *     static const struct format junit = {"junit", write_junit};
 *     REGISTER_FORMAT(junit)
 */
#ifndef GRADING_FORMAT_H
#define GRADING_FORMAT_H

#include "util/tree.h"

struct format {
    const char *name;
    void (*write)(FILE *out, const json_t *result);
};

void format_register(const struct format *format);

#define REGISTER_FORMAT(format)                                      \
    __attribute__((constructor)) static void register_##format(void) \
    {                                                                \
        format_register(&(format));                                  \
    }

/* Looks in futexlab-instructor too, by handing over. Exits with the list of formats if unknown. */
const struct format *format_require(const char *name);

/* As new text. */
char *format_render(const struct format *format, const json_t *result);

/* To a file, in one step, or to standard output if `path` is NULL or "-". Sets errno on failure. */
bool format_write(const struct format *format, const json_t *result, const char *path);

#endif
