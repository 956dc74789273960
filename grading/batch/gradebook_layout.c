#include "batch/gradebook_layout.h"

#include <ctype.h>
#include <stdint.h>
#include <string.h>
#include <strings.h>

#define NONE SIZE_MAX

const char *trailing_number(const char *text)
{
    const char *start = text + strlen(text);
    while (start > text && isdigit((unsigned char)start[-1]))
        start--;
    return start + strspn(start, "0");
}

static size_t find_cell(const struct sheet *sheet, size_t row, const char *text)
{
    for (size_t column = 0; column < sheet->rows[row].count; column++) {
        OWNED char *cell = sheet_cell(sheet, row, column);
        if (strcasecmp(cell, text) == 0)
            return column;
    }
    return NONE;
}

static size_t find_row(const struct sheet *sheet, size_t first, const char *text)
{
    for (size_t row = first; row < sheet->count; row++) {
        if (find_cell(sheet, row, text) != NONE)
            return row;
    }
    return NONE;
}

/* Reads "100", "100.00", "100,00" or "1.000,00". "1,000" could be either, so it is not read. */
static bool read_points(const struct sheet *sheet, size_t row, size_t column, double *points,
                        char *decimal_mark)
{
    OWNED char *cell = sheet_cell(sheet, row, column);
    if (!isdigit((unsigned char)*cell) || cell[strspn(cell, "0123456789., ")] != '\0')
        return false;
    const char *mark = NULL;
    double divisor = 1;
    *points = 0;
    for (const char *at = cell; *at; at++) {
        if (isdigit((unsigned char)*at)) {
            *points = *points * 10 + (*at - '0');
            divisor *= mark ? 10 : 1;
        } else if (*at != ' ') {
            mark = at;
            divisor = 1;
        }
    }
    *points /= divisor;
    *decimal_mark = mark ? *mark : sheet->delimiter == ';' ? ',' : '.';
    return *points > 0 && !(mark && strlen(mark + 1) == 3);
}

/* Canvas heads an assignment's column with "Title (1234)". Returns the length of the title. */
static size_t assignment_title_length(const char *heading)
{
    const char *open = strrchr(heading, '(');
    size_t digits = open ? strspn(open + 1, "0123456789") : 0;
    if (digits == 0 || !text_equal(open + 1 + digits, ")"))
        return NONE;
    return (size_t)(open - heading) - (open > heading && open[-1] == ' ');
}

static bool assignment_is_named(const char *heading, size_t title_length, const char *wanted)
{
    OWNED char *title = text_slice(heading, title_length);
    OWNED char *number = text_format("(%s)", wanted);
    return strcasecmp(heading, wanted) == 0 || strcasecmp(title, wanted) == 0 ||
           text_ends_with(heading, number);
}

static void choose_assignment(const struct sheet *sheet, struct gradebook_layout *layout,
                              const char *wanted, const char *path)
{
    OWNED_STRINGS struct strings assignments = {0};
    size_t matches = 0;
    for (size_t column = 0; column < sheet->rows[layout->header_row].count; column++) {
        OWNED char *heading = sheet_cell(sheet, layout->header_row, column);
        size_t title_length = assignment_title_length(heading);
        if (title_length == NONE)
            continue;
        if (assignments.count == 0)
            layout->identity_columns = column;
        strings_addf(&assignments, "'%s'", heading);
        if (!wanted || assignment_is_named(heading, title_length, wanted)) {
            layout->grade_column = column;
            matches++;
        }
    }
    if (assignments.count == 0)
        fatal(EXIT_USAGE, "%s has no assignment. Create one in Canvas and export again.", path);
    OWNED char *list = strings_join(&assignments, ", ");
    if (matches != 1)
        fatal(EXIT_USAGE, "%s: name one assignment with --column: %s", path, list);
}

static bool find_canvas(const struct sheet *sheet, struct gradebook_layout *layout,
                        const char *wanted, const char *path)
{
    size_t header = find_row(sheet, 0, "ID");
    size_t possible = find_row(sheet, header, "Points Possible");
    if (possible == NONE)
        return false;
    *layout = (struct gradebook_layout){
        .site = SITE_CANVAS, .header_row = header, .id_column = find_cell(sheet, header, "ID")};
    choose_assignment(sheet, layout, wanted, path);
    OWNED char *cell = sheet_cell(sheet, possible, layout->grade_column);
    if (!read_points(sheet, possible, layout->grade_column, &layout->full_marks,
                     &layout->decimal_mark))
        fatal(EXIT_USAGE, "%s: Points Possible is '%s'. It must be above 0, written as in 100.00.",
              path, cell);
    return true;
}

/* "Participant 123", in any language. */
static bool is_participant(const struct sheet *sheet, size_t row, size_t column)
{
    OWNED char *cell = sheet_cell(sheet, row, column);
    return *trailing_number(cell) && !isdigit((unsigned char)*cell);
}

/* Whether every participant has the same number there. */
static bool read_maximum(const struct sheet *sheet, size_t column, struct gradebook_layout *layout)
{
    OWNED char *expected = NULL;
    for (size_t row = layout->header_row + 1; row < sheet->count; row++) {
        if (!is_participant(sheet, row, layout->id_column))
            continue;
        OWNED char *cell = sheet_cell(sheet, row, column);
        if (expected ? !text_equal(cell, expected)
                     : !read_points(sheet, row, column, &layout->full_marks, &layout->decimal_mark))
            return false;
        if (!expected)
            expected = text_copy(cell);
    }
    return expected != NULL;
}

static bool holds_grades(const struct sheet *sheet, size_t column, size_t header_row)
{
    for (size_t row = header_row + 1; row < sheet->count; row++) {
        OWNED char *cell = sheet_cell(sheet, row, column);
        if (cell[strspn(cell, "0123456789.,- ")] != '\0')
            return false;
    }
    return true;
}

static bool find_english_moodle(const struct sheet *sheet, struct gradebook_layout *layout)
{
    size_t header = find_row(sheet, 0, "Maximum Grade");
    if (header == NONE)
        return false;
    size_t grade = find_cell(sheet, header, "Grade");
    *layout = (struct gradebook_layout){.site = SITE_MOODLE,
                                        .header_row = header,
                                        .id_column = find_cell(sheet, header, "Identifier"),
                                        .identity_columns = grade,
                                        .grade_column = grade};
    return grade != NONE && read_maximum(sheet, find_cell(sheet, header, "Maximum Grade"), layout);
}

/* By shape: the grade stands left of the maximum, the last column with one number in every row. */
static bool find_translated_moodle(const struct sheet *sheet, struct gradebook_layout *layout)
{
    size_t header = 0;
    while (header + 1 < sheet->count &&
           (sheet->rows[header].count < 4 || !is_participant(sheet, header + 1, 0)))
        header++;
    if (header + 1 >= sheet->count)
        return false;
    for (size_t grade = sheet->rows[header].count - 2; grade > 0; grade--) {
        *layout = (struct gradebook_layout){.site = SITE_MOODLE,
                                            .header_row = header,
                                            .identity_columns = grade,
                                            .grade_column = grade};
        if (read_maximum(sheet, grade + 1, layout) && holds_grades(sheet, grade, header))
            return true;
    }
    return false;
}

struct gradebook_layout gradebook_layout_find(const struct sheet *sheet, const char *column,
                                              const char *path)
{
    struct gradebook_layout layout;
    if (!find_canvas(sheet, &layout, column, path) && !find_english_moodle(sheet, &layout) &&
        !find_translated_moodle(sheet, &layout))
        fatal(EXIT_USAGE,
              "%s is neither a Canvas gradebook export (an ID column and a Points Possible row) "
              "nor a Moodle grading worksheet (participants, and the same maximum "
              "grade, such as 100.00, in every row). Export it again, and use it unchanged.",
              path);
    if (column && layout.site == SITE_MOODLE)
        fatal(EXIT_USAGE, "%s is a Moodle worksheet, which has one grade. Leave --column out.",
              path);
    return layout;
}
