/* CSV files, as spreadsheets save them and as they must be written to be opened safely. */
#ifndef GRADING_SHEET_H
#define GRADING_SHEET_H

#include "util/strings.h"

struct sheet {
    struct strings *rows;
    size_t count;
    char delimiter;
    bool marked; /* the file had a byte-order mark */
};

/* Finds the encoding and the delimiter. Drops empty rows. Exits with a message if it cannot. */
struct sheet sheet_read(const char *path);
void sheet_free(struct sheet *sheet);

/* Without the white space around it; "" past the end of the row. The caller frees it. */
char *sheet_cell(const struct sheet *sheet, size_t row, size_t column);
void sheet_set_cell(struct sheet *sheet, size_t row, size_t column, const char *text);

/* The text, behind an apostrophe if a spreadsheet might run it as a formula. */
char *sheet_as_text(const char *text);

void sheet_append_row(char **text, const struct strings *cells, char delimiter);

#endif
