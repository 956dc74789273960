/* Names and source lines in the loaded solution, from its debugging information. */
#ifndef HARNESS_SYMBOLS_H
#define HARNESS_SYMBOLS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct source_place {
    const char *function; /* lives as long as the process; "" if unknown */
    uint32_t line;        /* in the solution's own file; 0 if in a header or unknown */
    uint32_t calls; /* in the function, of atomics, system calls and its own helpers; 0: unknown */
};

/* Where the call that returns to `site` is written. */
struct source_place symbols_place(uint32_t site);

/* Writes the path, such as "table[2].lock", of the static variable at `address`, if any. */
bool symbols_static(const void *address, char *path, size_t path_size);

/* The X of the first `struct X` of this size that has an `X_size`, or "". */
const char *symbols_object_type(size_t size);

/* Writes the path, such as "waiters" or "slots[2].next", of the member of `struct type` there. */
bool symbols_member(const char *type, size_t offset, char *path, size_t path_size);

#endif
