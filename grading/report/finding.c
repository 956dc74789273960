/* A finding as people read it: what broke, in what order, in which lines, and what to do. */
#include "report/page.h"

#include <stdlib.h>
#include <string.h>

enum {
    INDENT = 2,
};

static void print_cause(const struct page *page, const json_t *finding)
{
    OWNED char *kind = text_copy(tree_text(finding, "kind"));
    text_replace(&kind, "-", " ");
    page_paragraph(page, STYLE_BOLD, 0, "%s: %s", kind, tree_text(finding, "message"));
}

/* Such as "A+B, C", or NULL if all tasks are threads of one process. */
static char *group_by_process(const json_t *tasks)
{
    char *text = NULL;
    bool several = false;
    for (size_t i = 0; i < json_array_size(tasks); i++) {
        const json_t *task = json_array_get(tasks, i);
        const bool joins = i > 0 && tree_integer(task, "process") ==
                                        tree_integer(json_array_get(tasks, i - 1), "process");
        text_extend(&text, "%s%s", i == 0 ? "" : joins ? "+" : ", ", tree_text(task, "name"));
        several |= i > 0 && !joins;
    }
    if (several)
        return text;
    free(text);
    return NULL;
}

static void print_setting(const struct page *page, const json_t *finding)
{
    OWNED char *processes = group_by_process(json_object_get(finding, "tasks"));
    OWNED char *text = text_format("Scenario: %s", tree_text(finding, "scenario"));
    if (processes)
        text_extend(&text, " (processes: %s)", processes);
    if (tree_text_is(finding, "engine", "stress"))
        text_extend(&text, ", on the real kernel");
    if (*tree_text(finding, "scenario"))
        page_paragraph(page, STYLE_DIM, 0, "%s.", text);
}

static const char *verb_of_state(const json_t *task)
{
    static const char *const verbs[][2] = {
        {"asleep", "sleeps (z)"}, {"spinning", "spins"}, {"dead", "is dead"}};
    for (size_t i = 0; i < COUNT_OF(verbs); i++)
        if (tree_text_is(task, "state", verbs[i][0]))
            return verbs[i][1];
    return NULL;
}

static void print_end_states(const struct page *page, const json_t *finding)
{
    const json_t *tasks = json_object_get(finding, "tasks");
    OWNED char *text = NULL;
    for (size_t i = 0; i < json_array_size(tasks); i++) {
        const json_t *task = json_array_get(tasks, i);
        if (verb_of_state(task) == NULL)
            continue;
        text_extend(&text, "%s%s %s", text ? "; " : "", tree_text(task, "name"),
                    verb_of_state(task));
        if (*tree_text(task, "function"))
            text_extend(&text, " in %s", tree_text(task, "function"));
        if (tree_integer(task, "line") > 0)
            text_extend(&text, " at line %d", tree_integer(task, "line"));
    }
    if (text)
        page_paragraph(page, STYLE_PLAIN, INDENT, "At the end %s.", text);
}

static int by_value(const void *left, const void *right)
{
    return *(const int *)left - *(const int *)right;
}

static void print_source_line(const struct page *page, const json_t *finding, int number, int width)
{
    OWNED char *key = text_format("%d", number);
    OWNED char *place = text_format("%s:%d", tree_text(finding, "file"), number);
    const char *whole = tree_text(json_object_get(finding, "source"), key);
    OWNED char *line = text_copy(whole + strspn(whole, " \t"));
    const bool blamed = number == tree_integer(finding, "line");
    const size_t used = INDENT + (size_t)width + INDENT;
    const size_t room = page->width > 2 * used ? page->width - used : page->width / 2;
    text_replace(&line, "\t", " ");
    if (text_width(line) > room) {
        line[text_prefix_size(line, room - strlen("..."))] = '\0';
        text_extend(&line, "...");
    }
    page_print(page, blamed ? STYLE_BAD : STYLE_DIM, "%c %-*s", blamed ? '>' : ' ', width, place);
    page_print(page, blamed ? STYLE_BOLD : STYLE_PLAIN, "  %s", line);
    fputc('\n', page->out);
}

static void print_source(const struct page *page, const json_t *finding)
{
    json_t *source = json_object_get(finding, "source");
    int *numbers = allocate(json_object_size(source), sizeof *numbers);
    size_t count = 0;
    for (void *at = json_object_iter(source); at; at = json_object_iter_next(source, at))
        numbers[count++] = (int)strtol(json_object_iter_key(at), NULL, 10);
    qsort(numbers, count, sizeof *numbers, by_value);
    const int width =
        count ? snprintf(NULL, 0, "%s:%d", tree_text(finding, "file"), numbers[count - 1]) : 0;
    for (size_t i = 0; i < count; i++)
        print_source_line(page, finding, numbers[i], width);
    if (count > 0)
        fputc('\n', page->out);
    free(numbers);
}

void page_finding(const struct page *page, const json_t *finding)
{
    if (json_object_get(finding, "kind"))
        print_cause(page, finding);
    print_setting(page, finding);
    fputc('\n', page->out);
    page_trace(page, finding);
    print_end_states(page, finding);
    if (json_array_size(json_object_get(finding, "tasks")) > 0)
        fputc('\n', page->out);
    print_source(page, finding);
    page_paragraph(page, STYLE_NOTICE, 0, "%s", tree_text(finding, "question"));
    /* Never wrapped, so that it can be pasted. */
    if (*tree_text(finding, "replay"))
        page_print(page, STYLE_PLAIN, "See it again:\n  %s\n", tree_text(finding, "replay"));
}

void page_coverage(const struct page *page, const json_t *test)
{
    const json_t *runs = json_object_get(test, "coverage");
    OWNED_STRINGS struct strings notes = {0};
    tree_texts(test, "notes", &notes);
    for (size_t i = 0; i < json_array_size(runs); i++) {
        const json_t *run = json_array_get(runs, i);
        page_paragraph(page, STYLE_DIM, INDENT, "%s, %s: %s", tree_text(run, "scenario"),
                       tree_text(run, "engine"), tree_text(run, "summary"));
    }
    for (size_t i = 0; i < notes.count; i++)
        page_paragraph(page, STYLE_NOTICE, INDENT, "%s", notes.items[i]);
}
