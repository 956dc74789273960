#include "batch/reports.h"

#include "batch/class_page.h"
#include "batch/lab_result.h"
#include "batch/sheet.h"
#include "batch/standing.h"
#include "batch/store.h"
#include "grade/grade.h"
#include "report/page.h"
#include "report/result.h"
#include "util/files.h"

#include <stdlib.h>

enum {
    MAX_REMARKS_SHOWN = 20,
};

struct reports {
    char *grades;
    struct class_page *page;
    struct gradebook *book;
    struct strings remarks;
    struct strings not_entered;
    enum exit_status status;
};

const char *reports_output_from(const struct arguments *arguments)
{
    const char *output = arguments_text(arguments, "output");
    if (!output || !*output)
        fatal(EXIT_USAGE, "say where the results go, as in --output results");
    return output;
}

struct gradebook *reports_gradebook_from(const struct arguments *arguments)
{
    const char *path = arguments_text(arguments, "gradebook");
    const char *column = arguments_text(arguments, "column");
    if (column && !path)
        fatal(EXIT_USAGE, "--column needs --gradebook FILE");
    return path ? gradebook_open(path, column) : NULL;
}

static void add_text(struct strings *cells, const char *text)
{
    OWNED char *cell = sheet_as_text(text);
    strings_add(cells, cell);
}

static void add_points(struct strings *cells, const json_t *node, const char *key, bool known)
{
    if (known)
        strings_addf(cells, POINTS, tree_number(node, key));
    else
        strings_add(cells, "");
}

static void add_heading(char **grades, const json_t *manifest)
{
    OWNED_STRINGS struct strings cells = {0};
    strings_add_words(&cells, "student id");
    size_t i;
    const json_t *lab;
    json_array_foreach (json_object_get(manifest, "labs"), i, lab)
        add_text(&cells, tree_text(lab, "name"));
    strings_add_words(&cells, "score max_score late status notes");
    sheet_append_row(grades, &cells, ',');
}

static void add_row(char **grades, const json_t *result, enum standing standing, const char *notes)
{
    const json_t *student = json_object_get(result, "batch");
    OWNED_STRINGS struct strings cells = {0};
    add_text(&cells, tree_text(student, "key"));
    add_text(&cells, tree_text(student, "id"));
    size_t i;
    const json_t *lab;
    json_array_foreach (json_object_get(result, "labs"), i, lab)
        add_points(&cells, lab, "score", !lab_has_no_score(lab));
    add_points(&cells, result, "score", standing != STANDING_ERROR);
    add_points(&cells, result, "max_score", true);
    strings_add(&cells, json_is_true(json_object_get(student, "late")) ? "late" : "");
    strings_add(&cells, standing_name(standing));
    add_text(&cells, notes);
    sheet_append_row(grades, &cells, ',');
}

static void add_student(struct reports *reports, const char *output, const char *key)
{
    json_t *result = store_read_result(output, key);
    if (!result)
        fatal(EXIT_BROKEN, "the result of %s in %s is gone. Run the batch again.", key, output);
    OWNED_STRINGS struct strings reasons = {0};
    enum standing standing = standing_of(result, &reasons);
    OWNED char *notes = strings_join(&reasons, " ");
    add_row(&reports->grades, result, standing, notes);
    class_page_add(reports->page, result, standing, notes);
    if (reasons.count > 0)
        strings_addf(&reports->remarks, "%s: %s", key, reasons.items[0]);
    if (reports->book) {
        const char *problem = standing == STANDING_ERROR ? "the grader failed"
                                                         : gradebook_enter(reports->book, result);
        if (problem)
            strings_addf(&reports->not_entered, "%s: %s", key, problem);
    }
    enum exit_status status = grade_exit_status(result, false);
    if (status > reports->status)
        reports->status = status;
    json_decref(result);
}

static void print_list(const struct page *page, const char *title, const struct strings *lines,
                       size_t most)
{
    if (lines->count > 0)
        page_print(page, STYLE_NOTICE, "\n%s\n", title);
    for (size_t i = 0; i < lines->count && i < most; i++)
        page_print(page, STYLE_PLAIN, "  %s\n", lines->items[i]);
    if (lines->count > most)
        page_print(page, STYLE_PLAIN, "  and %zu more, in " STORE_CLASS_PAGE "\n",
                   lines->count - most);
}

static void print_summary(const struct reports *reports, const char *output)
{
    struct page page = page_for(stdout);
    print_list(&page, "Worth a look:", &reports->remarks, MAX_REMARKS_SHOWN);
    print_list(&page, "Not entered in the gradebook:", &reports->not_entered, SIZE_MAX);
    page_print(&page, STYLE_PLAIN, "\nGrades:     %s/" STORE_GRADES "\n", output);
    page_print(&page, STYLE_PLAIN, "Class page: %s/" STORE_CLASS_PAGE "\n", output);
    OWNED char *filled = text_format("%s/" STORE_GRADEBOOK, output);
    if (reports->book) {
        OWNED char *extent = gradebook_describe(reports->book);
        page_print(&page, STYLE_PLAIN, "To upload:  %s (%s)\n", filled, extent);
    } else if (file_exists(filled)) {
        page_print(&page, STYLE_NOTICE, "%s is from an earlier run. --gradebook renews it.\n",
                   filled);
    }
}

enum exit_status reports_write(const char *output, const json_t *manifest, struct gradebook *book)
{
    struct reports reports = {.page = class_page_create(manifest), .book = book};
    add_heading(&reports.grades, manifest);
    OWNED_STRINGS struct strings keys = {0};
    tree_texts(manifest, "warnings", &reports.remarks);
    tree_texts(manifest, "students", &keys);
    for (size_t i = 0; i < keys.count; i++)
        add_student(&reports, output, keys.items[i]);

    store_write_file(output, STORE_GRADES, reports.grades);
    OWNED char *page = class_page_finish(reports.page);
    store_write_file(output, STORE_CLASS_PAGE, page);
    if (book) {
        OWNED char *filled = gradebook_dump(book);
        store_write_file(output, STORE_GRADEBOOK, filled);
    }
    print_summary(&reports, output);
    free(reports.grades);
    strings_free(&reports.remarks);
    strings_free(&reports.not_entered);
    return reports.status;
}
