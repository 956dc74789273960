#include "batch/mistakes.h"

#include "batch/lab_result.h"

#include <stdlib.h>
#include <string.h>

static struct mistake *find_or_add(struct lab_tally *tally, const char *kind, const char *message)
{
    for (size_t i = 0; i < tally->mistake_count; i++) {
        if (text_equal(tally->mistakes[i].kind, kind))
            return &tally->mistakes[i];
    }
    tally->mistakes = reallocate(tally->mistakes, tally->mistake_count + 1, sizeof(struct mistake));
    struct mistake *mistake = &tally->mistakes[tally->mistake_count++];
    *mistake = (struct mistake){.kind = text_copy(kind), .tests = json_object()};
    const char *line = strstr(message, "error: ");
    line = line ? line : message;
    mistake->message = text_slice(line, strcspn(line, "\n"));
    return mistake;
}

static void count_student(struct mistake *mistake, const char *key)
{
    if (mistake->students < MISTAKE_EXAMPLES)
        mistake->examples[mistake->students] = text_copy(key);
    mistake->students++;
}

static void add_findings(struct lab_tally *tally, const json_t *lab, const char *key)
{
    OWNED_STRINGS struct strings seen = {0};
    size_t i;
    const json_t *test;
    json_array_foreach (json_object_get(lab, "tests"), i, test) {
        const json_t *finding = json_object_get(test, "finding");
        const char *kind = tree_text(finding, "kind"), *title = tree_text(test, "title");
        if (!*kind)
            continue;
        struct mistake *mistake = find_or_add(tally, kind, tree_text(finding, "message"));
        json_object_set_new(mistake->tests, title,
                            json_integer(tree_integer(mistake->tests, title) + 1));
        if (!strings_contain(&seen, kind))
            count_student(mistake, key);
        strings_add(&seen, kind);
    }
}

void lab_tally_add(struct lab_tally *tally, const json_t *lab, const char *key)
{
    if (tree_text_is(lab, "status", "not_started") || lab_has_no_score(lab))
        return;
    tally->attempted++;
    tally->passed += tree_text_is(lab, "status", "pass");
    tally->points += tree_number(lab, "score");
    if (tree_text_is(lab, "status", "build_error"))
        count_student(find_or_add(tally, "build-error", tree_text(lab, "message")), key);
    else
        add_findings(tally, lab, key);
}

static int compare_mistakes(const void *left, const void *right)
{
    const struct mistake *a = left, *b = right;
    if (a->students != b->students)
        return a->students > b->students ? -1 : 1;
    return strcmp(a->kind, b->kind);
}

void lab_tally_sort(struct lab_tally *tally)
{
    if (tally->mistake_count > 1)
        qsort(tally->mistakes, tally->mistake_count, sizeof(struct mistake), compare_mistakes);
}

void lab_tally_free(struct lab_tally *tally)
{
    for (size_t i = 0; i < tally->mistake_count; i++) {
        struct mistake *mistake = &tally->mistakes[i];
        free(mistake->kind);
        free(mistake->message);
        for (size_t example = 0; example < MISTAKE_EXAMPLES; example++)
            free(mistake->examples[example]);
        json_decref(mistake->tests);
    }
    free(tally->mistakes);
}

const char *mistake_usual_test(const struct mistake *mistake)
{
    const char *usual = "", *title;
    const json_t *count;
    json_object_foreach (mistake->tests, title, count) {
        if (json_integer_value(count) > tree_integer(mistake->tests, usual))
            usual = title;
    }
    return usual;
}
