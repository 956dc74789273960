/* One page on the whole class: the commonest mistakes of each lab, and a row for each student. */
#ifndef GRADING_CLASS_PAGE_H
#define GRADING_CLASS_PAGE_H

#include "batch/standing.h"

struct class_page;

struct class_page *class_page_create(const json_t *manifest);

/* Keeps counts and a row, not the result. */
void class_page_add(struct class_page *page, const json_t *result, enum standing standing,
                    const char *notes);

/* Returns the HTML, and frees the page. */
char *class_page_finish(struct class_page *page);

#endif
