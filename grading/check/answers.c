/* The parts of the course check that build and run something. */
#include "check/check.h"
#include "grade/runner.h"
#include "util/files.h"

#include <errno.h>
#include <string.h>

#define FINDING_MARK " * Finding:"

static struct compiled build(const struct course *course, const struct lab *lab, const char *path,
                             const char *flags)
{
    OWNED char *text = file_read_text(path);
    OWNED_STRINGS struct strings words = {0};
    if (text == NULL)
        return (struct compiled){.status = COMPILE_ERROR, .message = text_copy(file_error(errno))};
    strings_add_words(&words, flags);
    return compile_solution(
        &(struct compile_request){.course = course, .lab = lab, .text = text, .flags = &words});
}

static bool is_runnable(const struct compiled *compiled, struct strings *faults)
{
    if (compiled->status != COMPILE_OK)
        strings_add(faults, compiled->message ? compiled->message : "It counts as not started.");
    return compiled->status == COMPILE_OK;
}

static json_t *run(const struct course *course, const struct lab *lab,
                   const struct compiled *compiled, size_t test, const char *engine)
{
    return run_test(&(struct run_request){.course = course,
                                          .lab = lab,
                                          .compiled = compiled,
                                          .test = lab->tests[test].name,
                                          .engine = engine});
}

static void add_verdict(struct strings *lines, const struct lab_test *test, const json_t *record)
{
    const json_t *finding = json_object_get(record, "finding");
    strings_addf(lines, "%s: %s: %s", test->name,
                 finding ? tree_text(finding, "kind") : tree_text(record, "status"),
                 finding ? tree_text(finding, "message") : tree_text(record, "reason"));
}

static void compare_tests(const struct run_request *request, struct strings *faults)
{
    const struct lab *lab = request->lab;
    OWNED_STRINGS struct strings cases = {0};
    OWNED char *problem = run_list_tests(request, &cases);
    if (problem) {
        strings_add(faults, problem);
        return;
    }
    for (size_t i = 0; i < cases.count; i++)
        if (lab_find_test(lab, cases.items[i]) == NULL)
            strings_addf(faults, "lab.ini has no [test %s] for that case.", cases.items[i]);
    for (size_t i = 0; i < lab->test_count; i++)
        if (!strings_contain(&cases, lab->tests[i].name))
            strings_addf(faults, "[test %s] of lab.ini has no KUNIT_CASE.", lab->tests[i].name);
}

void check_starter(const struct course *course, const struct lab *lab, const char *path,
                   struct strings *faults)
{
    struct compiled compiled = build(course, lab, path, "");
    if (compiled.warnings)
        strings_add(faults, compiled.warnings);
    if (compiled.status == COMPILE_NOT_STARTED)
        compare_tests(&(struct run_request){.course = course, .lab = lab, .compiled = &compiled},
                      faults);
    else if (is_runnable(&compiled, faults))
        strings_add(faults, "It counts as started. A stub calls TODO(), and makes no atomic "
                            "operation or system call.");
    compiled_free(&compiled);
}

void check_empty_bodies(const struct course *course, const struct lab *lab, const char *path,
                        struct strings *faults)
{
    struct compiled compiled = build(course, lab, path, "-DFUTEXLAB_EMPTY_BODIES");
    for (size_t i = 0; i < lab->test_count && is_runnable(&compiled, faults); i++) {
        if (lab->tests[i].tier != TIER_SAFETY)
            continue;
        json_t *record = run(course, lab, &compiled, i, NULL);
        if (tree_text_is(record, "status", "pass"))
            strings_addf(faults, "%s passes although nothing is written.", lab->tests[i].name);
        else if (tree_text_is(record, "status", "error"))
            add_verdict(faults, &lab->tests[i], record);
        json_decref(record);
    }
    compiled_free(&compiled);
}

void check_right_answer(const struct course *course, const struct lab *lab, const char *path,
                        struct strings *faults)
{
    struct compiled compiled = build(course, lab, path, "");
    size_t passed = 0;
    for (size_t i = 0; i < lab->test_count && is_runnable(&compiled, faults); i++) {
        json_t *record = run(course, lab, &compiled, i, NULL);
        if (tree_text_is(record, "status", "pass"))
            passed++;
        else if (!tree_text_is(record, "status", "skipped"))
            add_verdict(faults, &lab->tests[i], record);
        json_decref(record);
    }
    if (passed == 0 && faults->count == 0)
        strings_add(faults, "Every test was skipped.");
    if (compiled.warnings)
        strings_add(faults, compiled.warnings);
    compiled_free(&compiled);
}

static char *expected_kind(const char *path)
{
    OWNED char *text = file_read_text(path);
    const char *mark = text ? strstr(text, FINDING_MARK) : NULL;
    if (mark == NULL)
        return NULL;
    mark += strlen(FINDING_MARK);
    mark += strspn(mark, " ");
    return text_slice(mark, strcspn(mark, " \n"));
}

/* Stops at the first test that gives the kind. Budgets are in the last tests, of efficiency. */
static void look_for(const char *kind, const struct run_request *on, struct strings *faults)
{
    const struct lab *lab = on->lab;
    const bool backwards = text_equal(kind, "over-budget");
    OWNED_STRINGS struct strings others = {0};
    bool found = false;
    for (size_t i = 0; i < lab->test_count && !found; i++) {
        const size_t test = backwards ? lab->test_count - 1 - i : i;
        json_t *record = run(on->course, lab, on->compiled, test, "explore");
        found = tree_text_is(json_object_get(record, "finding"), "kind", kind);
        if (tree_text_is(record, "status", "error"))
            add_verdict(faults, &lab->tests[test], record);
        else if (tree_text_is(record, "status", "fail"))
            add_verdict(&others, &lab->tests[test], record);
        json_decref(record);
    }
    if (found)
        return;
    strings_addf(faults, "No test reports %s. %s", kind,
                 others.count ? "These fail:" : "None fails on the explorer.");
    strings_add_all(faults, &others);
}

void check_wrong_answer(const struct course *course, const struct lab *lab, const char *path,
                        struct strings *faults)
{
    OWNED char *kind = expected_kind(path);
    if (kind == NULL) {
        strings_add(faults, "Its opening comment needs a line like '" FINDING_MARK " deadlock'.");
        return;
    }
    struct compiled compiled = build(course, lab, path, "");
    const bool caught = compiled.status == COMPILE_BREAKS_RULE && text_equal(kind, "rule");
    if (!caught && is_runnable(&compiled, faults))
        look_for(kind, &(struct run_request){.course = course, .lab = lab, .compiled = &compiled},
                 faults);
    compiled_free(&compiled);
}
