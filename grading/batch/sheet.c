#include "batch/sheet.h"

#include "util/encoding.h"
#include "util/files.h"

#include <csv.h>
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_SHEET_SIZE = 64 << 20,
};

#define BLANKS " \t\r\n"

struct parsing {
    struct sheet sheet;
    struct strings row;
    bool row_has_text;
};

static void end_cell(void *bytes, size_t size, void *context)
{
    struct parsing *parsing = context;
    OWNED char *cell = text_slice(bytes ? bytes : "", size);
    parsing->row_has_text |= cell[strspn(cell, BLANKS)] != '\0';
    strings_add(&parsing->row, cell);
}

static void end_row(int terminator, void *context)
{
    (void)terminator;
    struct parsing *parsing = context;
    struct sheet *sheet = &parsing->sheet;
    if (parsing->row_has_text) {
        sheet->rows = reallocate(sheet->rows, sheet->count + 1, sizeof *sheet->rows);
        sheet->rows[sheet->count++] = parsing->row;
    } else {
        strings_free(&parsing->row);
    }
    parsing->row = (struct strings){0};
    parsing->row_has_text = false;
}

/* The cells that are not filled in go back as they came. */
static int is_never_space(unsigned char byte)
{
    (void)byte;
    return 0;
}

/* False if a quotation is never closed. */
static bool parse(const char *text, char delimiter, struct sheet *sheet)
{
    struct parsing parsing = {.sheet.delimiter = delimiter};
    struct csv_parser parser;
    csv_init(&parser, 0);
    csv_set_space_func(&parser, is_never_space);
    csv_set_delim(&parser, (unsigned char)delimiter);
    bool whole =
        csv_parse(&parser, text, strlen(text), end_cell, end_row, &parsing) == strlen(text);
    csv_set_opts(&parser, CSV_STRICT | CSV_STRICT_FINI);
    whole &= csv_fini(&parser, end_cell, end_row, &parsing) == 0;
    csv_free(&parser);
    strings_free(&parsing.row);
    *sheet = parsing.sheet;
    return whole;
}

/* The first row that any delimiter cuts into three is the header; its cells hold no decimals. */
static char find_delimiter(const char *text)
{
    char best = ',';
    size_t best_row = SIZE_MAX, best_width = 0;
    for (const char *delimiter = ",;\t|"; *delimiter; delimiter++) {
        struct sheet sheet;
        parse(text, *delimiter, &sheet);
        size_t row = 0;
        while (row < sheet.count && sheet.rows[row].count < 3)
            row++;
        if (row < sheet.count &&
            (row < best_row || (row == best_row && sheet.rows[row].count > best_width))) {
            best = *delimiter;
            best_row = row;
            best_width = sheet.rows[row].count;
        }
        sheet_free(&sheet);
    }
    return best;
}

struct sheet sheet_read(const char *path)
{
    size_t size;
    OWNED char *bytes = file_read(path, MAX_SHEET_SIZE, &size);
    if (!bytes)
        fatal(EXIT_USAGE, "cannot read %s: %s", path,
              errno == EFBIG ? "it passes the limit of 64 MiB" : strerror(errno));
    OWNED char *decoded = text_starts_with(bytes, "PK\3\4") ? NULL : encoding_decode(bytes, size);
    if (!decoded)
        fatal(EXIT_USAGE, "%s is not text. Save it as CSV.", path);

    const char *text = decoded;
    if (text_starts_with(text, "sep=")) /* Excel's hint */
        text += strcspn(text, "\n");
    struct sheet sheet;
    if (!parse(text, find_delimiter(text), &sheet))
        fatal(EXIT_USAGE, "%s: a quotation mark in row %zu is never closed. Export it again.", path,
              sheet.count + 1);
    sheet.marked = (unsigned char)bytes[0] >= 0xef;
    return sheet;
}

void sheet_free(struct sheet *sheet)
{
    for (size_t i = 0; i < sheet->count; i++)
        strings_free(&sheet->rows[i]);
    free(sheet->rows);
}

char *sheet_cell(const struct sheet *sheet, size_t row, size_t column)
{
    const struct strings *cells = &sheet->rows[row];
    OWNED char *cell = text_copy(column < cells->count ? cells->items[column] : "");
    text_replace(&cell, "\u00a0", " ");
    const char *start = cell + strspn(cell, BLANKS);
    size_t length = strlen(start);
    while (length > 0 && strchr(BLANKS, start[length - 1]))
        length--;
    return text_slice(start, length);
}

void sheet_set_cell(struct sheet *sheet, size_t row, size_t column, const char *text)
{
    struct strings *cells = &sheet->rows[row];
    while (cells->count <= column)
        strings_add(cells, "");
    char *copy = text_copy(text);
    free(cells->items[column]);
    cells->items[column] = copy;
}

char *sheet_as_text(const char *text)
{
    char first = text[strspn(text, BLANKS)];
    return text_format("%s%s", first && strchr("=+-@", first) ? "'" : "", text);
}

static char *quoted(const char *cell)
{
    size_t size = csv_write(NULL, 0, cell, strlen(cell));
    char *text = allocate(size + 1, 1);
    csv_write(text, size, cell, strlen(cell));
    return text;
}

void sheet_append_row(char **text, const struct strings *cells, char delimiter)
{
    OWNED char *row = text_copy("");
    for (size_t i = 0; i < cells->count; i++) {
        const char *cell = cells->items[i];
        /* Any delimiter, since the spreadsheet that opens the file picks its own. */
        bool plain = !strpbrk(cell, "\",;\t\r\n") && !strchr(cell, delimiter);
        OWNED char *field = plain ? text_copy(cell) : quoted(cell);
        text_extend(&row, "%.*s%s", i > 0, &delimiter, field);
    }
    text_extend(text, "%s\n", row);
}
