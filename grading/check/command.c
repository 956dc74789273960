/* futexlab check: proves that each lab is complete, and grades its own answers as it should. */
#include "check/check.h"
#include "grade/grade.h"
#include "process/parallel.h"
#include "report/page.h"
#include "util/files.h"

#include <pthread.h>
#include <stdlib.h>

struct item {
    const struct lab *lab;
    course_check *check;
    const char *claim;
    char *path;
    struct strings faults;
    bool done;
};

struct plan {
    const struct course *course;
    struct item *items;
    size_t count;
    pthread_mutex_t lock; /* guards the rest, and each item's `done` */
    size_t printed;
    size_t failed;
};

static void add(struct plan *plan, const struct lab *lab, course_check *check, const char *path,
                const char *claim)
{
    plan->items = reallocate(plan->items, plan->count + 1, sizeof *plan->items);
    plan->items[plan->count++] =
        (struct item){.lab = lab, .check = check, .claim = claim, .path = text_copy(path)};
}

static void add_answers(struct plan *plan, const struct lab *lab, course_check *check,
                        const char *folder, const char *claim)
{
    OWNED_STRINGS struct strings paths = {0};
    check_list_answers(folder, &paths);
    for (size_t i = 0; i < paths.count; i++)
        add(plan, lab, check, paths.items[i], claim);
}

static void add_lab(struct plan *plan, const struct lab *lab)
{
    OWNED char *right = text_format("%s/right", lab->solutions);
    OWNED char *wrong = text_format("%s/wrong", lab->solutions);
    add(plan, lab, check_folders, lab->solutions, "and its lab are complete");
    if (lab->problem)
        return;
    add(plan, lab, check_starter, lab->starter, "is not started, and the tests match lab.ini");
    add(plan, lab, check_empty_bodies, lab->starter, "scores 0 with empty bodies");
    add(plan, lab, check_right_answer, lab->reference, "gets full marks");
    add_answers(plan, lab, check_right_answer, right, "gets full marks");
    add_answers(plan, lab, check_wrong_answer, wrong, "gets its finding");
}

static void print_item(struct plan *plan, const struct item *item)
{
    const struct page page = page_for(stdout);
    const bool good = item->faults.count == 0;
    page_print(&page, good ? STYLE_GOOD : STYLE_BAD, good ? "ok" : "not ok");
    page_print(&page, STYLE_PLAIN, " %s %s\n", path_below(item->path, plan->course->root),
               item->claim);
    for (size_t i = 0; i < item->faults.count; i++)
        page_lines(&page, "    ", item->faults.items[i]);
    fflush(stdout);
    plan->failed += !good;
}

static void run_item(size_t index, void *context)
{
    struct plan *plan = context;
    struct item *item = &plan->items[index];
    item->check(plan->course, item->lab, item->path, &item->faults);
    pthread_mutex_lock(&plan->lock);
    item->done = true;
    while (plan->printed < plan->count && plan->items[plan->printed].done)
        print_item(plan, &plan->items[plan->printed++]);
    pthread_mutex_unlock(&plan->lock);
}

static enum exit_status run_check(const struct arguments *arguments)
{
    struct grade_request request = grade_request_from(arguments);
    const struct course *course = request.course;
    struct plan plan = {.course = course, .lock = PTHREAD_MUTEX_INITIALIZER};
    if (!folder_exists(course->solutions))
        fatal(EXIT_USAGE, "the course check needs %s, which only instructors have",
              course->solutions);

    /* Also the labs that the settings file leaves out. */
    const bool named = arguments_flag(arguments, "lab");
    for (size_t i = 0; i < (named ? request.labs.count : course->lab_count); i++)
        add_lab(&plan, named ? request.labs.items[i] : &course->labs[i]);
    parallel_for(plan.count, request.jobs, run_item, &plan);
    printf("%zu passed, %zu failed\n", plan.count - plan.failed, plan.failed);

    for (size_t i = 0; i < plan.count; i++) {
        free(plan.items[i].path);
        strings_free(&plan.items[i].faults);
    }
    free(plan.items);
    grade_request_free(&request);
    return plan.failed ? EXIT_FAILED : EXIT_PASSED;
}

static const struct command_option options[] = {OPTION_LAB, OPTION_JOBS, {0}};

static const struct command check = {
    .name = "check",
    .summary = "check the course: its stubs, references, right and wrong answers",
    .options = options,
    .run = run_check,
};
REGISTER_COMMAND(check)
