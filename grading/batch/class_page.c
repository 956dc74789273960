#include "batch/class_page.h"

#include "batch/lab_result.h"
#include "batch/mistakes.h"
#include "batch/store.h"
#include "html/html.h"
#include "report/result.h"

#include <ctype.h>
#include <stdlib.h>

struct class_page {
    const json_t *manifest;
    struct lab_tally *tallies;
    size_t student_count;
    FILE *rows;
    char *rows_text;
    size_t rows_size;
};

static const char style[] =
    ".card { overflow-x: auto; }\n"
    "table { width: 100%; margin-top: 0.5rem; }\n"
    "tbody tr { border-top: 1px solid var(--rule); }\n"
    ".number { text-align: right; font-variant-numeric: tabular-nums; }\n"
    "th[scope=row] { white-space: nowrap; }\n"
    "td[data-status] { color: var(--status); }\n"
    ".mistakes th[scope=row], .mistakes td:first-of-type { width: 10rem; }\n"
    ".mistakes td:last-child { width: 25%; }\n";

static void write_element(FILE *out, const char *open, const char *text, const char *close)
{
    fputs(open, out);
    html_write_text(out, text);
    fputs(close, out);
}

static void write_link(FILE *out, const char *key)
{
    fputs("<a href=\"", out);
    for (const unsigned char *byte = (const unsigned char *)key; *byte; byte++)
        fprintf(out, isalnum(*byte) ? "%c" : "%%%02X", *byte);
    write_element(out, "/" STORE_REPORT "\">", key, "</a>");
}

struct class_page *class_page_create(const json_t *manifest)
{
    struct class_page *page = allocate(1, sizeof *page);
    page->manifest = manifest;
    page->tallies =
        allocate(json_array_size(json_object_get(manifest, "labs")), sizeof *page->tallies);
    page->rows = text_stream(&page->rows_text, &page->rows_size);
    return page;
}

void class_page_add(struct class_page *page, const json_t *result, enum standing standing,
                    const char *notes)
{
    const char *key = tree_text(json_object_get(result, "batch"), "key");
    FILE *out = page->rows;
    fputs("<tr><th scope=\"row\">", out);
    write_link(out, key);
    fputs("</th>", out);
    for (size_t i = 0; i < json_array_size(json_object_get(page->manifest, "labs")); i++) {
        const json_t *lab = json_array_get(json_object_get(result, "labs"), i);
        lab_tally_add(&page->tallies[i], lab, key);
        write_element(out, "<td class=\"number\" data-status=\"", tree_text(lab, "status"), "\">");
        if (lab_has_no_score(lab) || tree_text_is(lab, "status", "not_started"))
            fputs(lab_has_no_score(lab) ? "?</td>" : "&ndash;</td>", out);
        else
            fprintf(out, POINTS "</td>", tree_number(lab, "score"));
    }
    if (standing == STANDING_ERROR)
        fputs("<td class=\"number\">?</td>", out);
    else
        fprintf(out, "<td class=\"number\"><b>" POINTS "</b></td>", tree_number(result, "score"));
    write_element(out, "<td>", notes, "</td></tr>\n");
    page->student_count++;
}

static void write_mistake(FILE *out, const struct mistake *mistake, size_t attempted)
{
    write_element(out, "<tr><th scope=\"row\">", mistake->kind, "</th>");
    fprintf(out,
            "<td>%zu of %zu<div class=\"bar\" data-status=\"fail\">"
            "<div style=\"width:%zu%%\"></div></div></td>",
            mistake->students, attempted, 100 * mistake->students / attempted);
    write_element(out, "<td>", mistake->message, "");
    if (*mistake_usual_test(mistake))
        write_element(out, "<div class=\"muted\">Most often in: ", mistake_usual_test(mistake),
                      "</div>");
    fputs("</td><td>", out);
    for (size_t i = 0; i < MISTAKE_EXAMPLES && mistake->examples[i]; i++) {
        fputs(i > 0 ? ", " : "", out);
        write_link(out, mistake->examples[i]);
    }
    fputs("</td></tr>\n", out);
}

static void write_lab(FILE *out, const json_t *lab, struct lab_tally *tally)
{
    write_element(out, "<section class=\"card\"><div class=\"line-up\"><h2>",
                  tree_text(lab, "name"), "</h2>");
    write_element(out, "<span class=\"muted\">", tree_text(lab, "title"), "</span>");
    fputs("<span class=\"score\">", out);
    if (tally->attempted == 0)
        fputs("nobody has started", out);
    else
        fprintf(out, "%zu of the %zu who tried pass; their mean is %.1f/%g", tally->passed,
                tally->attempted, tally->points / (double)tally->attempted,
                tree_number(lab, "max_score"));
    fputs("</span></div>\n", out);
    if (tally->mistake_count > 0) {
        fputs("<table class=\"mistakes\"><thead><tr><th>Mistake</th><th>Students</th>"
              "<th>For example</th><th>Reports that show it</th></tr></thead><tbody>\n",
              out);
        lab_tally_sort(tally);
        for (size_t i = 0; i < tally->mistake_count; i++)
            write_mistake(out, &tally->mistakes[i], tally->attempted);
        fputs("</tbody></table>\n", out);
    }
    fputs("</section>\n", out);
}

static void write_students(FILE *out, const struct class_page *page)
{
    fputs("<section class=\"card\"><h2>Students</h2>\n", out);
    OWNED_STRINGS struct strings warnings = {0};
    tree_texts(page->manifest, "warnings", &warnings);
    for (size_t i = 0; i < warnings.count; i++)
        write_element(out, "<p>", warnings.items[i], "</p>\n");
    fputs("<table><thead><tr><th>Student</th>", out);
    size_t i;
    const json_t *lab;
    json_array_foreach (json_object_get(page->manifest, "labs"), i, lab)
        write_element(out, "<th class=\"number\">", tree_text(lab, "name"), "</th>");
    fprintf(out,
            "<th class=\"number\">Total</th><th>Notes</th></tr></thead><tbody>\n%s"
            "</tbody></table></section>\n",
            page->rows_text);
}

char *class_page_finish(struct class_page *page)
{
    fclose(page->rows);
    char *text;
    size_t size;
    FILE *out = text_stream(&text, &size);
    OWNED char *title =
        text_format("%s: a class of %zu", tree_text(page->manifest, "course"), page->student_count);
    html_begin(out, title, style);
    write_element(out, "<h1>", title, "</h1>\n");
    size_t i;
    const json_t *lab;
    json_array_foreach (json_object_get(page->manifest, "labs"), i, lab) {
        write_lab(out, lab, &page->tallies[i]);
        lab_tally_free(&page->tallies[i]);
    }
    write_students(out, page);
    html_end(out);
    fclose(out);
    free(page->rows_text);
    free(page->tallies);
    free(page);
    return text;
}
