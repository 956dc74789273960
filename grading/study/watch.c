/* `futexlab watch`: grades a lab whenever its file is saved. */
#include "report/result.h"
#include "study/console.h"
#include "study/hint.h"
#include "study/saves.h"
#include "study/step.h"
#include "util/files.h"

#include <poll.h>

enum {
    LOOK_MILLISECONDS = 125,
    STEPS_SHOWN = 24,
};

struct watch {
    const struct grade_request *request;
    const struct lab *lab;
    json_t *result;
};

/* The lab so many places on in the list, or NULL. */
static const struct lab *neighbour(const struct watch *watch, int offset)
{
    const struct lab_list *labs = &watch->request->labs;
    for (size_t i = 0; i < labs->count; i++) {
        const size_t other = i + (size_t)offset;
        if (labs->items[i] == watch->lab && other < labs->count)
            return labs->items[other];
    }
    return NULL;
}

static void print_prompt(const struct page *page, const struct watch *watch)
{
    const struct lab *next = neighbour(watch, 1);
    const char *file = tree_text(watch->result, "path");
    OWNED char *shown = *file ? path_for_display(file) : text_format("%s.c", watch->lab->name);
    OWNED char *score = result_score(watch->result);

    if (next && tree_text_is(watch->result, "status", "pass"))
        page_paragraph(page, STYLE_GOOD, 0, "%s is done. Next is %s: %s.", watch->lab->name,
                       next->id, next->title);
    page_print(page, STYLE_BOLD, "Watching %s (%s). Save it to grade again.\n", shown, score);
    if (console_is_live())
        page_print(page, STYLE_PLAIN, "h: hint   s: step   r: grade again   %sq: quit\n",
                   watch->request->labs.count > 1 ? "n, p: next, previous lab   " : "");
    fflush(page->out);
}

/* On a small screen the cause has scrolled away by the end of the trace. */
static void repeat_cause(const struct page *page, const json_t *result)
{
    const json_t *finding = json_object_get(result_first_failure(result), "finding");
    if (console_is_live() && json_array_size(json_object_get(finding, "trace")) > 0)
        page_paragraph(page, STYLE_BAD, 0, "%s: %s", tree_text(finding, "kind"),
                       tree_text(finding, "message"));
}

static void show_start(const struct page *page, const struct watch *watch)
{
    OWNED char *folder = path_parent(tree_text(watch->result, "path"));
    OWNED char *beside = text_format("%s/README.md", folder);
    OWNED char *original = text_format("%s/README.md", watch->lab->folder);
    const bool has_own = text_equal(path_name(folder), watch->lab->id) && file_exists(beside);
    OWNED char *handout = path_for_display(has_own ? beside : original);
    page_print(page, STYLE_BOLD, "%s: %s\n", watch->lab->id, watch->lab->title);
    page_paragraph(page, STYLE_NOTICE, 0, "%s", tree_text(watch->result, "message"));
    page_print(page, STYLE_PLAIN, "Not started. Read %s first.\n\n", handout);
}

static void show_result(const struct watch *watch)
{
    struct page page = page_for(stdout);
    page.max_steps = STEPS_SHOWN;
    console_clear();
    if (tree_text_is(watch->result, "status", "not_started")) {
        show_start(&page, watch);
    } else {
        page_lab(&page, watch->result);
        repeat_cause(&page, watch->result);
    }
    print_prompt(&page, watch);
}

static void grade(struct watch *watch, const struct lab *lab)
{
    if (lab == NULL)
        return;
    printf("Grading %s...\n", lab->name);
    fflush(stdout);
    json_decref(watch->result);
    watch->lab = lab;
    console_close(); /* so that Ctrl-C can end a long grading */
    watch->result = learner_grade(watch->request, lab);
    console_open();
    show_result(watch);
}

static void show_hint(const struct watch *watch)
{
    const struct page page = page_for(stdout);
    putchar('\n');
    hint_show(&page, watch->request, watch->lab, watch->result, 0);
    putchar('\n');
    print_prompt(&page, watch);
}

static void step(const struct watch *watch)
{
    struct game game;
    if (game_open(&game, watch->request, watch->lab) && game_choose(&game, NULL, 0)) {
        step_through(&game);
        show_result(watch);
    } else {
        complain("%s", game.refusal);
    }
    game_close(&game);
}

static void obey(struct watch *watch, int key)
{
    if (key == 'h')
        show_hint(watch);
    else if (key == 's')
        step(watch);
    else if (key == 'r')
        grade(watch, watch->lab);
    else if (key == 'n' || key == 'p')
        grade(watch, neighbour(watch, key == 'n' ? 1 : -1));
    else if (key == KEY_END)
        poll(NULL, 0, LOOK_MILLISECONDS); /* no keys will come, but saves may */
}

static enum exit_status run_watch(const struct arguments *arguments)
{
    struct grade_request request = grade_request_from(arguments);
    struct saves saves = saves_begin(&request);
    struct watch watch = {.request = &request};

    grade(&watch, learner_current_lab(&request, arguments));
    for (int key = 0; (key = console_key(LOOK_MILLISECONDS)) != 'q';) {
        obey(&watch, key);
        grade(&watch, saves_next(&saves, watch.lab));
    }
    json_decref(watch.result);
    saves_end(&saves);
    grade_request_free(&request);
    return EXIT_PASSED;
}

static const struct command watch = {
    .name = "watch",
    .summary = "grade a lab each time that you save it",
    .options =
        (const struct command_option[]){
            OPTION_LAB, OPTION_SUBMISSION, OPTION_ENGINE, OPTION_COURSE, {0}},
    .run = run_watch,
};
REGISTER_COMMAND(watch)
