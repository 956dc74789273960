/*
 * A job's user may be unable to enter the folders above its inputs or its scratch folder, as with
 * /root. So it gets copies in the scratch folder, and names everything from there.
 */
#ifndef GRADING_CONFINE_INPUTS_H
#define GRADING_CONFINE_INPUTS_H

#include "util/strings.h"

/* Copies each input that not every user can read, and adds it to `copied`. Sets errno if false. */
bool inputs_copy(const struct strings *inputs, const char *scratch, struct strings *copied);

/* Changes the paths in words such as /x, -I/x, @/x and NAME=/x to those that the job can use. */
void inputs_rename(struct strings *words, const char *scratch, const struct strings *copied);

/* Changes the names of the copies in a job's output back, in place. */
void inputs_restore_names(char *output);

#endif
