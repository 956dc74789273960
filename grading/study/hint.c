#include "study/hint.h"

#include "grade/advice.h"
#include "report/result.h"
#include "study/hints_file.h"
#include "util/files.h"

#include <errno.h>

#define MEMORY_FILE ".futexlab-hints"

enum {
    HINT_INDENT = 3,
    MAX_LEVEL = 99,
};

/* It lies with the work, so it outlives `make clean` and a container. */
static char *memory_path(const struct grade_request *request)
{
    OWNED char *work = learner_work_path(request);
    OWNED char *parent = path_parent(work);
    return text_format("%s/" MEMORY_FILE, folder_exists(work) ? work : parent);
}

/* How many hints were shown: {"lab": {"topic": 2}}. A damaged file counts as none. */
static json_t *memory_load(const char *path)
{
    json_t *memory = json_load_file(path, 0, NULL);
    if (json_is_object(memory))
        return memory;
    json_decref(memory);
    return json_object();
}

static void memory_save(const char *path, const json_t *memory)
{
    OWNED char *text = tree_dump(memory);
    if (!file_write_text(path, text))
        complain("cannot count your hints in %s: %s. Ask for one with LEVEL=N (--level N)", path,
                 file_error(errno));
}

void hint_forget(const struct grade_request *request, const struct lab *lab)
{
    OWNED char *path = memory_path(request);
    json_t *memory = memory_load(path);
    if (json_object_del(memory, lab->name) == 0)
        memory_save(path, memory);
    json_decref(memory);
}

static size_t next_level(const struct grade_request *request, const struct lab *lab,
                         const char *topic, size_t count)
{
    OWNED char *path = memory_path(request);
    json_t *memory = memory_load(path);
    if (!json_is_object(json_object_get(memory, lab->name)))
        json_object_set_new(memory, lab->name, json_object());
    json_t *topics = json_object_get(memory, lab->name);
    const int shown = tree_integer(topics, topic);
    const size_t wanted = shown > 0 ? (size_t)shown + 1 : 1;
    const size_t level = wanted < count ? wanted : count;
    json_object_set_new(topics, topic, json_integer((json_int_t)level));
    memory_save(path, memory);
    json_decref(memory);
    return level;
}

/* Adds the most specific hints that the lab has for the failed test, and returns their topic. */
static const char *choose_hints(const struct lab *lab, const json_t *test, struct strings *hints)
{
    OWNED char *path = text_format("%s/hints.md", lab->folder);
    OWNED char *markdown = file_read_text(path);
    const char *const topics[] = {tree_text(test, "name"),
                                  tree_text(json_object_get(test, "finding"), "kind"),
                                  HINTS_FIRST_TOPIC};
    for (size_t i = 0; markdown && i < COUNT_OF(topics); i++) {
        hints_read(markdown, topics[i], hints);
        if (hints->count > 0)
            return topics[i];
    }
    return NULL;
}

static void print_hint(const struct page *page, enum style style, const char *hint)
{
    OWNED_STRINGS struct strings lines = {0};
    strings_add_lines(&lines, hint);
    for (size_t i = 0; i < lines.count; i++) {
        if (lines.items[i][0] == ' ')
            page_print(page, style, "%*s%s\n", HINT_INDENT, "", lines.items[i]);
        else
            page_paragraph(page, style, HINT_INDENT, "%s", lines.items[i]);
    }
}

/* Says what the hints are about. Returns false if the lab's state calls for none. */
static bool introduce(const struct page *page, const struct lab *lab, const json_t *lab_result)
{
    const json_t *test = result_first_failure(lab_result);
    const json_t *finding = json_object_get(test, "finding");

    if (tree_text_is(lab_result, "status", "pass")) {
        page_paragraph(page, STYLE_GOOD, 0, "%s passes every test: you need no hint.", lab->name);
        return false;
    }
    if (tree_text_is(lab_result, "status", "not_started")) {
        page_paragraph(page, STYLE_BOLD, 0, "%s is not started.", lab->name);
        page_paragraph(page, STYLE_NOTICE, 0, "%s", tree_text(lab_result, "message"));
    } else if (test && tree_text_is(lab_result, "status", "fail")) {
        page_paragraph(page, STYLE_BOLD, 0, "%s fails \"%s\".", lab->name,
                       tree_text(test, "title"));
        page_paragraph(page, STYLE_PLAIN, 0, "%s: %s", tree_text(finding, "kind"),
                       tree_text(finding, "message"));
    } else {
        page_lab(page, lab_result);
        page_paragraph(page, STYLE_NOTICE, 0, "Hints follow once the tests can run.");
        return false;
    }
    return true;
}

bool hint_show(const struct page *page, const struct grade_request *request, const struct lab *lab,
               const json_t *lab_result, size_t level)
{
    if (!introduce(page, lab, lab_result))
        return false;

    OWNED_STRINGS struct strings hints = {0};
    const json_t *test = result_first_failure(lab_result);
    const char *topic = choose_hints(lab, test, &hints);
    if (topic == NULL) {
        page_paragraph(page, STYLE_PLAIN, 0, "This lab has no hint for that. %s",
                       tree_text(json_object_get(test, "finding"), "question"));
        return false;
    }
    if (level == 0)
        level = next_level(request, lab, topic, hints.count);
    for (size_t i = 0; i < level && i < hints.count; i++) {
        const bool newest = i + 1 == level || i + 1 == hints.count;
        page_print(page, newest ? STYLE_NOTICE : STYLE_DIM, "\nHint %zu of %zu\n", i + 1,
                   hints.count);
        print_hint(page, newest ? STYLE_PLAIN : STYLE_DIM, hints.items[i]);
    }
    if (level >= hints.count)
        page_print(page, STYLE_PLAIN, "\nThat is the last hint for this.\n");
    return level < hints.count;
}

static enum exit_status run_hint(const struct arguments *arguments)
{
    const size_t level = arguments_number(arguments, "level", 1, MAX_LEVEL, 0);
    struct grade_request request = grade_request_from(arguments);
    const struct lab *lab = learner_current_lab(&request, arguments);
    const struct page page = page_for(stdout);
    json_t *result = learner_grade(&request, lab);

    if (hint_show(&page, &request, lab, result, level)) {
        OWNED char *again = advice_command(&request, "hint", lab, NULL);
        page_print(&page, STYLE_PLAIN, "\nFor a stronger one: %s\n", again);
    }
    const bool broken = tree_text_is(result, "status", "error");
    json_decref(result);
    grade_request_free(&request);
    return broken ? EXIT_BROKEN : EXIT_PASSED;
}

static const struct command hint = {
    .name = "hint",
    .summary = "give a hint for what is wrong now, a stronger one each time",
    .options =
        (const struct command_option[]){
            OPTION_LAB,
            {"level", "N", "show the first N hints, and leave the count alone"},
            OPTION_SUBMISSION,
            OPTION_COURSE,
            {0},
        },
    .run = run_hint,
};
REGISTER_COMMAND(hint)
