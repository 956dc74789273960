/*
 * Notices that a lab's file was saved. It compares the text itself, so it needs neither inotify
 * nor time stamps: a save by rename, or on a folder shared with a container, counts like any other.
 */
#ifndef GRADING_SAVES_H
#define GRADING_SAVES_H

#include "study/learner.h"

struct saves {
    const struct grade_request *request;
    struct submission *known;
    unsigned looks;
};

struct saves saves_begin(const struct grade_request *request);
void saves_end(struct saves *saves);

/* A lab that has changed since the last call, or NULL. `current` is watched most closely. */
const struct lab *saves_next(struct saves *saves, const struct lab *current);

#endif
