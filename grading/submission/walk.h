/* Lists the files below a submission's folder, within the limits, following no link. */
#ifndef GRADING_WALK_H
#define GRADING_WALK_H

#include "submission/submission.h"

struct listing {
    struct strings files; /* below the folder, in order of name; links count as files */
    struct strings notes;
    char *problem; /* why the whole folder is refused, or NULL */
};

struct listing listing_of(const struct course *course, const char *folder);
void listing_free(struct listing *listing);

/* Whether the path, with its links followed, exists and lies below the folder. */
bool stays_inside(const char *path, const char *folder);

#endif
