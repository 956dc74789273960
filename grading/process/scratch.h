/* Scratch folders, which are gone when the grader ends, however it ends. */
#ifndef GRADING_SCRATCH_H
#define GRADING_SCRATCH_H

/* A new, empty folder below TMPDIR, by its real path. */
char *scratch_create(void);

/* Removes the folder and frees the path. NULL is allowed. */
void scratch_remove(char *folder);

#endif
