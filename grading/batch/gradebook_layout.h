/* Recognises a Canvas gradebook export or a Moodle grading worksheet, and finds its columns. */
#ifndef GRADING_GRADEBOOK_LAYOUT_H
#define GRADING_GRADEBOOK_LAYOUT_H

#include "batch/sender.h"
#include "batch/sheet.h"

struct gradebook_layout {
    enum site site;
    size_t header_row;
    size_t id_column;
    size_t identity_columns; /* so many at the left say who the student is */
    size_t grade_column;
    double full_marks;
    char decimal_mark;
};

/* `column` names a Canvas assignment, or is NULL. If unsure, exits and names `path`. */
struct gradebook_layout gradebook_layout_find(const struct sheet *sheet, const char *column,
                                              const char *path);

/* The digits at the end of the text, without leading zeros; "" if there are none. */
const char *trailing_number(const char *text);

#endif
