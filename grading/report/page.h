/* Text for people: colour, wrapping, traces and findings. Other commands and writers reuse it. */
#ifndef GRADING_PAGE_H
#define GRADING_PAGE_H

#include "util/strings.h"
#include "util/tree.h"

enum style {
    STYLE_PLAIN,
    STYLE_BOLD,
    STYLE_DIM,
    STYLE_GOOD,
    STYLE_BAD,
    STYLE_NOTICE,
};

struct page {
    FILE *out;
    size_t width;
    bool colour;
    size_t max_steps; /* of a trace, of which the last are shown; 0 for all */
};

/* Whether it is one that can move its cursor. */
bool page_is_terminal(FILE *out);

/* A terminal gets its own width and, unless NO_COLOR is set, colour. All else gets 80 columns. */
struct page page_for(FILE *out);

/* Both make the text printable. A paragraph is wrapped, and ends with a newline. */
void page_print(const struct page *page, enum style style, const char *format, ...) PRINTF_LIKE(3);
void page_paragraph(const struct page *page, enum style style, size_t indent, const char *format,
                    ...) PRINTF_LIKE(4);

/* Prints each line of the text as it is, after a prefix. */
void page_lines(const struct page *page, const char *prefix, const char *text);

/* Adds the lines of printable text, broken at spaces so that none is wider than `width`. */
void page_wrap(const char *text, size_t width, struct strings *lines);

/* A bar on standard error, if that is a terminal. It is wiped when all is done. */
void page_progress(size_t done, size_t total, const char *label);

/* The table of steps of a finding, or of a record's `execution`. */
void page_trace(const struct page *page, const json_t *execution);

/* The cause, the trace, the student's lines, the question and the replay command. */
void page_finding(const struct page *page, const json_t *finding);

/* What the engines covered in each scenario of a test, and its notes. */
void page_coverage(const struct page *page, const json_t *test);

/* All that the report says of one lab of the result, before the summary. */
void page_lab(const struct page *page, const json_t *lab);

#endif
