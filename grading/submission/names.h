/* What a file's name says: which lab it is meant for, that it is clutter, or an archive. */
#ifndef GRADING_NAMES_H
#define GRADING_NAMES_H

#include <stdbool.h>

/* Whether a file that is not graded looks meant for the lab, as "mutex3_final.c" does. */
bool name_resembles(const char *file_name, const char *lab_name);

/* Hidden files, and what macOS and Windows leave behind. */
bool name_is_clutter(const char *name);

bool name_is_archive(const char *name);
char *name_without_archive_suffix(const char *name);

#endif
