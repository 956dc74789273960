/* The report for people: the details of each lab that needs them, then a summary on one screen. */
#include "report/format.h"
#include "report/page.h"
#include "report/result.h"

#include <string.h>

enum {
    INDENT = 2,
    STEPS_SHOWN = 40,
    MOST_IN_ONE_COLUMN = 12,
    OUTPUT_SHOWN = 1000, /* characters */
    TWO_COLUMNS_WIDTH = 76,
    NAME_WIDTH = 10,
    STATUS_WIDTH = 11,
    SCORE_WIDTH = 7,
};

struct look {
    const char *status;
    const char *word;
    enum style style;
};

static const struct look *look_of(const json_t *lab_or_test)
{
    static const struct look looks[] = {
        {"pass", "pass", STYLE_GOOD},
        {"fail", "FAIL", STYLE_BAD},
        {"not_started", "not started", STYLE_DIM},
        {"build_error", "BUILD ERROR", STYLE_BAD},
        {"skipped", "skipped", STYLE_NOTICE},
        {"error", "ERROR", STYLE_NOTICE},
    };
    size_t i = 0;
    while (i + 1 < COUNT_OF(looks) && !tree_text_is(lab_or_test, "status", looks[i].status))
        i++;
    return &looks[i];
}

static void print_heading(const struct page *page, const json_t *lab)
{
    OWNED char *score = result_score(lab);
    page_print(page, STYLE_BOLD, "== %02d %s  ", tree_integer(lab, "number"),
               tree_text(lab, "name"));
    page_print(page, look_of(lab)->style, "%s", look_of(lab)->word);
    page_print(page, STYLE_PLAIN, "  %s  %s\n", score, tree_text(lab, "title"));
}

static void print_test(const struct page *page, const json_t *test)
{
    const char *kind = tree_text(json_object_get(test, "finding"), "kind");
    const bool withheld = tree_text_is(test, "status", "pass") && *tree_text(test, "reason");
    OWNED char *score = result_score(test);
    page_print(page, look_of(test)->style, "  %-7s", look_of(test)->word);
    page_print(page, STYLE_PLAIN, " %5s  ", score);

    OWNED_STRINGS struct strings lines = {0};
    OWNED char *text = text_copy(tree_text(test, "title"));
    const int indent = (int)strlen("  skipped 10/10  ");
    if (*kind || withheld)
        text_extend(&text, " (%s)", withheld ? "counts once safety passes" : kind);
    page_wrap(text, page->width - (size_t)indent, &lines);
    for (size_t i = 0; i < lines.count; i++)
        page_print(page, STYLE_PLAIN, "%*s%s\n", i ? indent : 0, "", lines.items[i]);
}

static void add_distinct_notes(const json_t *holder, struct strings *notes)
{
    OWNED_STRINGS struct strings own = {0};
    tree_texts(holder, "notes", &own);
    for (size_t i = 0; i < own.count; i++)
        if (!strings_contain(notes, own.items[i]))
            strings_add(notes, own.items[i]);
}

static void print_notes(const struct page *page, const json_t *lab)
{
    const json_t *tests = json_object_get(lab, "tests");
    OWNED_STRINGS struct strings notes = {0};
    for (size_t i = 0; i < json_array_size(tests); i++)
        add_distinct_notes(json_array_get(tests, i), &notes);
    if (notes.count > 0)
        page_paragraph(page, STYLE_NOTICE, 0, "Note on %s: %s.%s", tree_text(lab, "name"),
                       notes.items[0], notes.count > 1 ? " So it is with other scenarios." : "");
}

static void print_failure(const struct page *page, const json_t *lab)
{
    const json_t *test = result_first_failure(lab);
    if (test == NULL)
        return;
    if (json_object_get(test, "coverage") || json_object_get(test, "output")) {
        fputc('\n', page->out);
        page_paragraph(page, STYLE_BAD, 0, "FAIL  %s", tree_text(test, "title"));
    }
    page_finding(page, json_object_get(test, "finding"));
    const char *output = tree_text(test, "output");
    if (*output) {
        page_print(page, STYLE_PLAIN, "The test's process printed:\n");
        OWNED char *start = text_slice(output, text_prefix_size(output, OUTPUT_SHOWN));
        page_lines(page, "  | ", start);
    }
}

static bool tests_ran(const json_t *lab)
{
    return tree_text_is(lab, "status", "pass") ||
           (tree_text_is(lab, "status", "fail") && json_object_get(lab, "message") == NULL);
}

void page_lab(const struct page *page, const json_t *lab)
{
    const json_t *tests = json_object_get(lab, "tests");
    const char *message = tree_text(lab, "message");
    print_heading(page, lab);
    if (*tree_text(lab, "warnings")) {
        page_print(page, STYLE_NOTICE, "The compiler warns, which costs no points:\n");
        page_lines(page, "  ", tree_text(lab, "warnings"));
    }
    if (strchr(message, '\n'))
        page_lines(page, "  ", message);
    else if (!tree_text_is(lab, "status", "fail"))
        page_paragraph(page, STYLE_PLAIN, INDENT, "%s", message);
    for (size_t i = 0; tests_ran(lab) && i < json_array_size(tests); i++)
        print_test(page, json_array_get(tests, i));
    print_notes(page, lab);
    print_failure(page, lab);
    fputc('\n', page->out);
}

static void print_details(const struct page *page, const json_t *labs)
{
    for (size_t i = 0; i < json_array_size(labs); i++) {
        const json_t *lab = json_array_get(labs, i);
        const bool passed = tree_text_is(lab, "status", "pass");
        if (*tree_text(lab, "message") || *tree_text(lab, "warnings") ||
            tree_text_is(lab, "status", "fail") || (passed && json_array_size(labs) == 1))
            page_lab(page, lab);
        else
            print_notes(page, lab);
    }
}

static void print_cell(const struct page *page, const json_t *lab)
{
    OWNED char *score = result_score(lab);
    page_print(page, STYLE_PLAIN, "  %02d %-*s ", tree_integer(lab, "number"), NAME_WIDTH,
               tree_text(lab, "name"));
    page_print(page, look_of(lab)->style, "%-*s", STATUS_WIDTH, look_of(lab)->word);
    page_print(page, STYLE_PLAIN, " %*s", SCORE_WIDTH, score);
}

static void print_table(const struct page *page, const json_t *labs)
{
    const size_t count = json_array_size(labs);
    const size_t rows =
        count > MOST_IN_ONE_COLUMN && page->width >= TWO_COLUMNS_WIDTH ? (count + 1) / 2 : count;
    for (size_t row = 0; row < rows; row++) {
        const json_t *lab = json_array_get(labs, row);
        const json_t *failure = result_first_failure(lab);
        print_cell(page, lab);
        if (row + rows < count) {
            fputs("    ", page->out);
            print_cell(page, json_array_get(labs, row + rows));
        } else if (rows == count && failure) {
            page_print(page, STYLE_PLAIN, "  %s",
                       tree_text(json_object_get(failure, "finding"), "kind"));
        }
        fputc('\n', page->out);
    }
}

static void print_next(const struct page *page, const json_t *next)
{
    if (next)
        page_paragraph(page, STYLE_BOLD, 0, "Next: %s", tree_text(next, "advice"));
    if (*tree_text(next, "hint"))
        page_print(page, STYLE_PLAIN, "  For a hint:   %s\n", tree_text(next, "hint"));
    if (*tree_text(next, "command"))
        page_print(page, STYLE_PLAIN, "  To grade it:  %s\n", tree_text(next, "command"));
}

static void write_text(FILE *out, const json_t *result)
{
    const json_t *labs = json_object_get(result, "labs");
    OWNED_STRINGS struct strings notes = {0};
    OWNED char *score = result_score(result);
    OWNED char *coverage = result_coverage(result);
    struct page page = page_for(out);
    page.max_steps = STEPS_SHOWN;

    print_details(&page, labs);
    add_distinct_notes(result, &notes);
    for (size_t i = 0; i < notes.count; i++)
        page_paragraph(&page, STYLE_NOTICE, 0, "Note: %s", notes.items[i]);
    print_table(&page, labs);
    fputc('\n', out);
    page_paragraph(&page, STYLE_BOLD, 0, "Score: %s", score);
    if (coverage)
        page_paragraph(&page, STYLE_DIM, 0, "The tests that pass covered %s.", coverage);
    print_next(&page, json_object_get(result, "next"));
}

static const struct format text = {"text", write_text};
REGISTER_FORMAT(text)
