/* Unpacks a zip, tar or 7z archive without ever writing outside the folder. */
#ifndef GRADING_UNPACK_H
#define GRADING_UNPACK_H

#include "util/strings.h"

#include <stdint.h>

enum {
    UNPACK_MAX_NESTING = 4,
    UNPACK_MAX_PATH_LENGTH = 2048, /* leaves room in PATH_MAX for the folders above */
};

/* Shared by an archive and all those inside it. */
struct allowance {
    uint64_t max_entries;
    uint64_t max_bytes;
    uint64_t entries;
    uint64_t bytes;
};

/* Counts both. Returns NULL, or new text that names the limit which is now passed. */
char *allowance_spend(struct allowance *allowance, uint64_t entries, uint64_t bytes);

/*
 * A file of no use is left empty, and one that is too large becomes a hole just over its limit.
 * Links are made as they are, so the reader must not follow them blindly. Adds a sentence to
 * `refused` for each entry that it leaves out. Returns NULL, or new text that says why it stopped.
 */
char *unpack(const char *archive, const char *folder, struct allowance *allowance,
             struct strings *refused);

#endif
