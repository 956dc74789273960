/* Fills one column of the instructor's own Canvas or Moodle export. */
#ifndef GRADING_GRADEBOOK_H
#define GRADING_GRADEBOOK_H

#include "util/strings.h"
#include "util/tree.h"

struct gradebook;

/* `column` may be NULL. Exits with a message if the file cannot be used. */
struct gradebook *gradebook_open(const char *path, const char *column);
void gradebook_free(struct gradebook *book); /* NULL is allowed */

/* Scales the student's score to the column's points. Returns NULL, or why it was not entered. */
const char *gradebook_enter(struct gradebook *book, const json_t *result);

/* The file to upload. */
char *gradebook_dump(const struct gradebook *book);

/* Such as "3 of 40 rows of 'Locks (12)'". */
char *gradebook_describe(const struct gradebook *book);

#endif
