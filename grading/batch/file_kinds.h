/* What a file's name says about whether grading needs it. */
#ifndef GRADING_FILE_KINDS_H
#define GRADING_FILE_KINDS_H

#include <stdbool.h>
#include <stdint.h>

enum {
    ARCHIVE_MAX_SIZE = 256 << 20, /* of one that a student sent */
};

/* The most bytes worth keeping of a file with this name; 0 if grading has no use for it. */
uint64_t name_size_limit(const char *name);

#endif
