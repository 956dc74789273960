#include "batch/gradebook.h"

#include "batch/gradebook_layout.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    SEVERAL_ROWS = -1,
};

struct gradebook {
    struct sheet sheet;
    struct gradebook_layout layout;
    json_t *row_by_id;
    json_t *row_by_name; /* or by login, or by e-mail address with or without its domain */
    bool *entered;       /* for each row */
    size_t student_count;
    size_t entered_count;
};

static char *folded(const char *text)
{
    char *copy = text_printable(text);
    for (char *at = copy; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return copy;
}

static void index_row(json_t *index, const char *text, size_t row)
{
    OWNED char *key = folded(text);
    const json_t *known = json_object_get(index, key);
    bool taken = known && json_integer_value(known) != (json_int_t)row;
    if (*key)
        json_object_set_new(index, key, json_integer(taken ? SEVERAL_ROWS : (json_int_t)row));
}

/* A spreadsheet may have saved Canvas's 1234 as 1,234 or 1234.0. */
static char *id_in_row(const struct gradebook *book, size_t row)
{
    OWNED char *cell = sheet_cell(&book->sheet, row, book->layout.id_column);
    OWNED_STRINGS struct strings groups = {0};
    strings_split(&groups, cell, "., '");
    OWNED char *joined = text_copy("");
    for (size_t i = 0; i < groups.count; i++) {
        const char *group = groups.items[i];
        if (i == 0 || strlen(group) == 3 || group[strspn(group, "0")] != '\0')
            text_extend(&joined, "%s", group);
    }
    return text_copy(trailing_number(book->layout.site == SITE_CANVAS ? joined : cell));
}

static void index_student(struct gradebook *book, size_t row)
{
    OWNED char *id = id_in_row(book, row);
    if (!*id)
        return;
    book->student_count++;
    index_row(book->row_by_id, id, row);
    for (size_t column = 0; column < book->layout.identity_columns; column++) {
        OWNED char *cell = sheet_cell(&book->sheet, row, column);
        index_row(book->row_by_name, cell, row);
        cell[strcspn(cell, "@")] = '\0';
        index_row(book->row_by_name, cell, row);
    }
}

struct gradebook *gradebook_open(const char *path, const char *column)
{
    struct gradebook *book = allocate(1, sizeof *book);
    book->sheet = sheet_read(path);
    book->layout = gradebook_layout_find(&book->sheet, column, path);
    book->row_by_id = json_object();
    book->row_by_name = json_object();
    book->entered = allocate(book->sheet.count, sizeof *book->entered);
    for (size_t row = book->layout.header_row + 1; row < book->sheet.count; row++)
        index_student(book, row);
    return book;
}

void gradebook_free(struct gradebook *book)
{
    if (!book)
        return;
    sheet_free(&book->sheet);
    json_decref(book->row_by_id);
    json_decref(book->row_by_name);
    free(book->entered);
    free(book);
}

/* Moodle drops punctuation from the names of files, and archivers mangle accents. */
static char *ascii_letters(const char *text)
{
    char *letters = folded(text), *end = letters;
    for (const char *at = letters; *at; at++) {
        bool accented = at[1] == '\xcc'; /* by a combining mark, as macOS writes them */
        if (*at >= 'a' && *at <= 'z' && !accented)
            *end++ = *at;
    }
    *end = '\0';
    return letters;
}

/* The number in a group's download is the group's, and may equal some participant's. So the name
 * must agree too: with the full name or, under anonymous marking, with "Participant". */
static bool moodle_name_agrees(const struct gradebook *book, size_t row, const char *name)
{
    OWNED char *sent = ascii_letters(name);
    for (size_t column = 0; column < book->sheet.rows[row].count; column++) {
        OWNED char *cell = sheet_cell(&book->sheet, row, column);
        OWNED char *listed = ascii_letters(cell);
        if (*listed ? text_ends_with(sent, listed) : *cell && text_equal(name, cell))
            return true;
    }
    return false;
}

static const char *find_row(const struct gradebook *book, const json_t *student, size_t *row)
{
    const char *id = tree_text(student, "id"), *name = tree_text(student, "name");
    if (*id && !tree_text_is(student, "site", site_name(book->layout.site)))
        return "the download and the gradebook come from different sites";
    OWNED char *key = folded(*id ? id : name);
    const json_t *found = json_object_get(*id ? book->row_by_id : book->row_by_name, key);
    if (!found)
        return "no row has this student's id, login or name";
    if (json_integer_value(found) == SEVERAL_ROWS)
        return "several rows fit this student";
    *row = (size_t)json_integer_value(found);
    if (*id && book->layout.site == SITE_MOODLE && !moodle_name_agrees(book, *row, name))
        return "the row with this number has another name";
    return NULL;
}

const char *gradebook_enter(struct gradebook *book, const json_t *result)
{
    size_t row;
    const char *problem = find_row(book, json_object_get(result, "batch"), &row);
    if (problem)
        return problem;
    OWNED char *before = sheet_cell(&book->sheet, row, book->layout.grade_column);
    if (strcasecmp(before, "EX") == 0 || strcasecmp(before, "N/A") == 0)
        return "the student is excused, or does not have this assignment";
    if (book->entered[row])
        return "another submission has already filled this student's row";

    double most = tree_number(result, "max_score");
    double share = most > 0 ? tree_number(result, "score") / most : 0;
    OWNED char *grade = text_format("%.2f", share * book->layout.full_marks);
    *strchr(grade, '.') = book->layout.decimal_mark;
    sheet_set_cell(&book->sheet, row, book->layout.grade_column, grade);
    book->entered[row] = true;
    book->entered_count++;
    return NULL;
}

/* The sites import the other columns, so a "-2" or a "- well done" there must stay as it is. */
static char *guarded_cell(const struct gradebook *book, size_t row, size_t column)
{
    const char *cell = book->sheet.rows[row].items[column];
    OWNED char *bare = sheet_cell(&book->sheet, row, column);
    bool name = column < book->layout.identity_columns && bare[strspn(bare, "+-.,0123456789 ")];
    return name || *bare == '=' || strpbrk(bare, "(|") ? sheet_as_text(cell) : text_copy(cell);
}

char *gradebook_dump(const struct gradebook *book)
{
    char *text = text_copy(book->sheet.marked ? "\xef\xbb\xbf" : "");
    for (size_t row = book->layout.header_row; row < book->sheet.count; row++) {
        OWNED_STRINGS struct strings cells = {0};
        for (size_t column = 0; column < book->sheet.rows[row].count; column++) {
            OWNED char *cell = guarded_cell(book, row, column);
            strings_add(&cells, cell);
        }
        sheet_append_row(&text, &cells, book->sheet.delimiter);
    }
    return text;
}

char *gradebook_describe(const struct gradebook *book)
{
    OWNED char *heading =
        sheet_cell(&book->sheet, book->layout.header_row, book->layout.grade_column);
    return text_format("%zu of %zu rows of '%s', out of %g", book->entered_count,
                       book->student_count, heading, book->layout.full_marks);
}
