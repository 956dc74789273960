/* What an ELF file defines, imports and refers to, read with libelf and libdw. */
#ifndef GRADING_OBJECT_H
#define GRADING_OBJECT_H

#include "util/strings.h"

#include <stdint.h>

struct object_symbols {
    struct strings defined; /* those that other files can see */
    struct strings imported;
};

bool object_read_symbols(const char *path, struct object_symbols *symbols);
void object_symbols_free(struct object_symbols *symbols);

struct object_reference {
    char *name; /* as the source has it: without __wrap_ or a version */
    uint64_t address;
    unsigned line; /* in the solution's own file, or 0 */
    bool in_code;
};

struct object_references {
    struct object_reference *items;
    size_t count;
};

/*
 * Each use of one of `names` in a library that was linked with --emit-relocs. The linker has
 * dropped what the lab's functions cannot reach, such as a leftover main.
 */
bool object_read_references(const char *path, const struct strings *names,
                            struct object_references *references);
void object_references_free(struct object_references *references);

/* By its debugging information; true if that cannot be read. */
bool object_has_function_pointers(const char *path);

#endif
