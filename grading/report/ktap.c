/* KTAP version 1: a subtest for each lab. All else is in diagnostics, which no parser scores. */
#include "report/format.h"
#include "report/page.h"
#include "report/result.h"

#include <string.h>

enum {
    DIAGNOSTIC_WIDTH = 76,
};

static void print_finding(const struct page *page, const json_t *finding)
{
    OWNED char *text = NULL;
    size_t size = 0;
    const struct page memory = {.out = text_stream(&text, &size), .width = DIAGNOSTIC_WIDTH};
    page_finding(&memory, finding);
    fclose(memory.out);
    page_lines(page, "  # ", text);
}

static void print_verdict(const struct page *page, const char *indent, size_t number,
                          const json_t *subject)
{
    const bool unstarted = tree_text_is(subject, "status", "not_started");
    const bool skipped = unstarted || tree_text_is(subject, "status", "skipped");
    const char *reason =
        tree_text(subject, json_object_get(subject, "tests") ? "message" : "reason");
    const bool ok = skipped || tree_text_is(subject, "status", "pass");
    page_print(page, STYLE_PLAIN, "%s%s %zu %s", indent, ok ? "ok" : "not ok", number,
               tree_text(subject, "name"));
    if (unstarted)
        reason = "not started";
    if (skipped)
        page_print(page, STYLE_PLAIN, " # SKIP %.*s", (int)strcspn(reason, "\n"), reason);
    fputc('\n', page->out);
}

static void print_score(const struct page *page, const char *indent, const json_t *scored)
{
    OWNED char *score = result_score(scored);
    page_print(page, STYLE_PLAIN, "%s# score: %s\n", indent, score);
}

static void print_lab(const struct page *page, size_t number, const json_t *lab)
{
    const json_t *tests = json_object_get(lab, "tests");
    page_print(page, STYLE_PLAIN, "  KTAP version 1\n  # Subtest: %s\n  1..%zu\n",
               tree_text(lab, "name"), json_array_size(tests));
    page_lines(page, "  # ", tree_text(lab, "warnings"));
    page_lines(page, "  # ", tree_text(lab, "message"));
    for (size_t i = 0; i < json_array_size(tests); i++) {
        const json_t *test = json_array_get(tests, i);
        if (json_object_get(test, "finding"))
            print_finding(page, json_object_get(test, "finding"));
        if (!tree_text_is(test, "status", "skipped"))
            page_lines(page, "  # ", tree_text(test, "reason"));
        page_lines(page, "  # ", tree_text(test, "output"));
        print_verdict(page, "  ", i + 1, test);
    }
    print_score(page, "  ", lab);
    print_verdict(page, "", number, lab);
}

static void write_ktap(FILE *out, const json_t *result)
{
    const struct page page = {.out = out, .width = DIAGNOSTIC_WIDTH};
    const json_t *labs = json_object_get(result, "labs");
    fprintf(out, "KTAP version 1\n1..%zu\n", json_array_size(labs));
    for (size_t i = 0; i < json_array_size(labs); i++)
        print_lab(&page, i + 1, json_array_get(labs, i));
    print_score(&page, "", result);
}

static const struct format ktap = {"ktap", write_ktap};
REGISTER_FORMAT(ktap)
