/* Files and folders. A function that fails returns NULL or false, and sets errno. */
#ifndef GRADING_FILES_H
#define GRADING_FILES_H

#include "util/strings.h"

enum {
    TEXT_FILE_MAX_SIZE = 1 << 20,
};

/* A regular file's bytes and a NUL. EFBIG if it holds more than `limit`. `size` may be NULL. */
char *file_read(const char *path, size_t limit, size_t *size);

/* As encoding_decode() gives it. EFBIG past TEXT_FILE_MAX_SIZE; EILSEQ if it is not text. */
char *file_read_text(const char *path);

/* strerror(), with plainer words for the two errors above. */
const char *file_error(int error);

/* Replaces the file in one step, so a kill leaves the old or the new. Devices are written to. */
bool file_write(const char *path, const char *bytes, size_t size);
bool file_write_text(const char *path, const char *text);

bool file_exists(const char *path);
bool folder_exists(const char *path);
bool folder_create(const char *path); /* with its parents */
bool folder_remove(const char *path); /* with all that is in it; follows no link */

/* Adds the names in a folder, sorted, without "." and "..". */
bool folder_list(const char *path, struct strings *names);

const char *path_name(const char *path); /* after the last slash */
char *path_parent(const char *path);

/* What follows `folder/` in the path; "" for the folder itself; NULL if it lies elsewhere. */
const char *path_below(const char *path, const char *folder);

/* Relative to the working folder if it lies below that, for a message or a command. */
char *path_for_display(const char *path);

#endif
