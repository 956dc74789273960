#include "platforms/feedback.h"

#include "report/page.h"
#include "report/result.h"

#include <stdlib.h>
#include <string.h>

enum {
    PAGE_WIDTH = 80,
    MAX_SUMMARY_WIDTH = 300,
};

static enum verdict verdict_of(const json_t *node)
{
    const char *status = tree_text(node, "status");
    if (text_equal(status, "pass"))
        return VERDICT_PASSED;
    if (text_equal(status, "fail") || text_equal(status, "build_error"))
        return VERDICT_FAILED;
    return text_equal(status, "error") ? VERDICT_ERROR : VERDICT_SKIPPED;
}

static char *first_line(const char *text)
{
    OWNED char *line = text_slice(text, strcspn(text, "\n"));
    return text_slice(line, text_prefix_size(line, MAX_SUMMARY_WIDTH));
}

static struct feedback *add(struct feedback_list *list, const json_t *lab, const json_t *node)
{
    list->items = reallocate(list->items, list->count + 1, sizeof *list->items);
    list->items[list->count] = (struct feedback){
        .lab = lab,
        .finding = json_object_get(node, "finding"),
        .name = tree_text(node, "name"),
        .title = text_format("%s: %s", tree_text(lab, "name"), tree_text(node, "title")),
        .verdict = verdict_of(node),
        .score = tree_number(node, "score"),
        .max_score = tree_number(node, "max_score"),
    };
    return &list->items[list->count++];
}

static void add_whole_lab(struct feedback_list *list, const json_t *lab)
{
    struct feedback *feedback = add(list, lab, lab);
    const char *message = tree_text(lab, "message");
    feedback->detail = text_copy(*message ? message : "Not started.");
    feedback->summary = first_line(feedback->detail);
}

static void add_test(struct feedback_list *list, const json_t *lab, const json_t *test)
{
    struct feedback *feedback = add(list, lab, test);
    const char *reason = tree_text(test, "reason");
    feedback->summary =
        first_line(feedback->finding ? tree_text(feedback->finding, "message") : reason);
    size_t size;
    struct page page = {.out = text_stream(&feedback->detail, &size), .width = PAGE_WIDTH};
    if (feedback->finding)
        page_finding(&page, feedback->finding);
    if (*reason)
        page_paragraph(&page, STYLE_PLAIN, 0, "%s", reason);
    if (feedback->verdict == VERDICT_FAILED && *tree_text(test, "output"))
        page_print(&page, STYLE_PLAIN, "\nIt printed:\n%s", tree_text(test, "output"));
    fclose(page.out);
}

static void shorten(char **text, size_t room)
{
    if (strlen(*text) <= room)
        return;
    while (room > 0 && ((unsigned char)(*text)[room] & 0xc0) == 0x80)
        room--; /* not inside a character */
    (*text)[room] = '\0';
    text_extend(text, "\n[Cut short. `make grade` shows all of it.]\n");
}

struct feedback_list feedback_collect(const json_t *result, size_t room)
{
    struct feedback_list list = {0};
    size_t i, j;
    const json_t *lab, *test;
    json_array_foreach (json_object_get(result, "labs"), i, lab) {
        const json_t *tests = json_object_get(lab, "tests");
        bool ran = tree_text_is(lab, "status", "pass") || tree_text_is(lab, "status", "fail");
        if (!ran || json_array_size(tests) == 0) {
            add_whole_lab(&list, lab);
            continue;
        }
        json_array_foreach (tests, j, test)
            add_test(&list, lab, test);
    }
    size_t sharing = 0;
    for (i = 0; i < list.count; i++)
        sharing += *list.items[i].detail != '\0';
    for (i = 0; i < list.count && sharing > 0; i++)
        shorten(&list.items[i].detail, room / sharing);
    return list;
}

void feedback_free(struct feedback_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i].title);
        free(list->items[i].summary);
        free(list->items[i].detail);
    }
    free(list->items);
}

size_t labs_with_status(const json_t *result, const char *status)
{
    size_t count = 0, i;
    const json_t *lab;
    json_array_foreach (json_object_get(result, "labs"), i, lab)
        count += tree_text_is(lab, "status", status);
    return count;
}

char *feedback_overview(const json_t *result)
{
    OWNED char *score = result_score(result);
    char *text = text_format("Score: %s\n", score);
    if (labs_with_status(result, "error") > 0)
        text_extend(&text, "The grader could not finish, so this score is not final. Submit again, "
                           "and tell your instructor if it happens twice.\n");
    OWNED_STRINGS struct strings notes = {0};
    tree_texts(result, "notes", &notes);
    for (size_t i = 0; i < notes.count; i++)
        text_extend(&text, "%s\n", notes.items[i]);
    const json_t *next = json_object_get(result, "next");
    if (*tree_text(next, "advice"))
        text_extend(&text, "%s\n", tree_text(next, "advice"));
    if (*tree_text(next, "command"))
        text_extend(&text, "    %s\n", tree_text(next, "command"));
    return text;
}
