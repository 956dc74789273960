#include "grade/advice.h"

#include "confine/paths.h"
#include "util/files.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool make_works(const struct grade_request *request)
{
    OWNED char *here = realpath(".", NULL);
    const struct course *course = request->course;
    return request->portable || (!course->installed && here && text_equal(here, course->work));
}

static char *program_word(void)
{
    OWNED char *self = program_path();
    OWNED char *folder = path_parent(self);
    OWNED char *program = text_format("%s/futexlab", folder);
    OWNED char *shown = path_for_display(program);
    OWNED char *on_path = program_locate("futexlab");
    if (on_path && text_equal(on_path, program))
        return text_copy("futexlab");
    return text_shell_word(strchr(shown, '/') ? shown : program);
}

static void add_setting(char **command, bool for_make, const char *name, const char *value)
{
    OWNED char *word = text_shell_word(value);
    OWNED char *variable = text_copy(name);
    for (char *letter = variable; *letter; letter++)
        *letter = (char)toupper((unsigned char)*letter);
    if (for_make)
        text_extend(command, " %s=%s", variable, word);
    else
        text_extend(command, " --%s %s", name, word);
}

char *advice_command(const struct grade_request *request, const char *verb, const struct lab *lab,
                     const struct strings *options)
{
    const bool for_make = make_works(request);
    char *command = for_make ? text_copy("make") : program_word();
    text_extend(&command, " %s", verb);
    add_setting(&command, for_make, "lab", lab->name);
    if (request->submission && !request->portable)
        add_setting(&command, for_make, "submission", request->submission);
    for (size_t i = 0; options && i + 1 < options->count; i += 2)
        add_setting(&command, for_make, options->items[i], options->items[i + 1]);
    return command;
}

static void add_number(struct strings *options, const char *name, long long number)
{
    strings_add(options, name);
    strings_addf(options, "%lld", number);
}

static void add_scenario(struct strings *options, const char *test, unsigned scenario)
{
    strings_add(options, "test");
    strings_add(options, test);
    if (scenario > 1)
        add_number(options, "scenario", scenario);
}

char *advice_replay(const struct grade_request *request, const struct lab *lab, const char *test,
                    unsigned scenario, const char *schedule)
{
    OWNED_STRINGS struct strings options = {0};
    add_scenario(&options, test, scenario);
    strings_add(&options, "schedule");
    strings_add(&options, schedule);
    return advice_command(request, "replay", lab, &options);
}

static char *replay_command(const struct grade_request *request, const struct lab *lab,
                            const char *test, const json_t *finding)
{
    OWNED_STRINGS struct strings options = {0};
    const unsigned scenario = (unsigned)tree_integer(finding, "scenario_index");
    const char *schedule = tree_text(finding, "schedule");
    const json_t *seed = json_object_get(finding, "seed");
    if (test == NULL)
        return advice_command(request, "grade", lab, NULL);
    if (*schedule)
        return advice_replay(request, lab, test, scenario, schedule);
    add_scenario(&options, test, scenario);
    if (seed) {
        strings_add_words(&options, "engine stress");
        add_number(&options, "seed", json_integer_value(seed));
        if (request->runs)
            add_number(&options, "runs", request->runs);
    }
    return advice_command(request, "replay", lab, &options);
}

static void quote_line(json_t *quoted, const struct strings *lines, const json_t *mention)
{
    const int line = tree_integer(mention, "line");
    OWNED char *key = text_format("%d", line);
    if (line > 0 && (size_t)line <= lines->count)
        tree_set_text(quoted, key, lines->items[line - 1]);
}

void advice_complete_finding(const struct grade_request *request, const struct lab *lab,
                             const char *test, const struct source *source, json_t *finding)
{
    static const char *const lists[] = {"trace", "tasks"};
    OWNED_STRINGS struct strings lines = {0};
    OWNED char *replay = replay_command(request, lab, test, finding);
    json_t *quoted = json_object();
    strings_add_lines(&lines, source->text);
    quote_line(quoted, &lines, finding);
    for (size_t list = 0; list < COUNT_OF(lists); list++) {
        const json_t *mentions = json_object_get(finding, lists[list]);
        for (size_t i = 0; i < json_array_size(mentions); i++)
            quote_line(quoted, &lines, json_array_get(mentions, i));
    }
    tree_set_text(finding, "file", path_name(source->shown));
    tree_set_text(finding, "replay", replay);
    json_object_set_new(finding, "source", quoted);
}

static const json_t *first_with_status(const json_t *result, const char *one, const char *other)
{
    const json_t *labs = json_object_get(result, "labs");
    for (size_t i = 0; i < json_array_size(labs); i++) {
        const json_t *lab = json_array_get(labs, i);
        if (tree_text_is(lab, "status", one) || tree_text_is(lab, "status", other))
            return lab;
    }
    return NULL;
}

static const struct lab *lab_after(const struct course *course, const json_t *result)
{
    const json_t *labs = json_object_get(result, "labs");
    const json_t *last = json_array_get(labs, json_array_size(labs) - 1);
    for (size_t i = 0; i < course->lab_count; i++)
        if (course->labs[i].chosen && (int)course->labs[i].number > tree_integer(last, "number"))
            return &course->labs[i];
    return NULL;
}

static const char *file_to_edit(const json_t *lab)
{
    return tree_text(lab, json_object_get(lab, "path") ? "path" : "file");
}

/* For a lab that was not graded: its stub, if that is in the usual place. */
static char *file_to_begin(const struct grade_request *request, const struct lab *lab)
{
    OWNED char *labs = course_default_submission(request->course);
    OWNED char *stub = text_format("%s/%s/%s.c", labs, lab->id, lab->name);
    const bool is_there = !request->portable && !request->submission && file_exists(stub);
    return is_there ? path_for_display(stub) : text_copy("");
}

static char *advise_start(const struct grade_request *request, const struct lab *lab,
                          const char *file)
{
    OWNED char *folder =
        request->portable ? text_format("labs/%s", lab->id) : path_for_display(lab->folder);
    OWNED char *beside = path_parent(file);
    OWNED char *own_handout = text_format("%s/README.md", beside);
    const bool has_own =
        !request->portable && text_equal(path_name(beside), lab->id) && file_exists(own_handout);
    OWNED char *name = text_format("%s.c", lab->name);
    return text_format("Begin lab %02u: read %s/README.md, then write %s.", lab->number,
                       has_own ? beside : folder, *file ? file : name);
}

static char *advise_mending(const json_t *lab)
{
    if (tree_text_is(lab, "status", "error"))
        return text_format("The grader could not do its job on %s, which is no fault of yours. "
                           "Its message is above; try again.",
                           tree_text(lab, "name"));
    if (tree_text_is(lab, "status", "build_error"))
        return text_format("Get %s to build. The message is above.", tree_text(lab, "name"));
    return text_format("Mend %s. What went wrong is shown above.", file_to_edit(lab));
}

void advice_add_next(const struct grade_request *request, json_t *result)
{
    const struct course *course = request->course;
    const json_t *troubled = first_with_status(result, "error", "error");
    if (troubled == NULL)
        troubled = first_with_status(result, "fail", "build_error");
    const json_t *pending =
        troubled ? troubled : first_with_status(result, "not_started", "not_started");
    const struct lab *lab =
        pending ? course_find_lab(course, tree_text(pending, "name")) : lab_after(course, result);

    json_t *next = json_object();
    json_object_set_new(result, "next", next);
    if (lab == NULL) {
        tree_set_text(next, "advice", "Nothing is left to do in these labs. Well done.");
        return;
    }
    struct grade_request onward = *request;
    if (!pending && request->submission && file_exists(request->submission))
        onward.submission = NULL;
    OWNED char *file = pending ? text_copy(file_to_edit(pending)) : file_to_begin(&onward, lab);
    OWNED char *advice = troubled ? advise_mending(troubled) : advise_start(request, lab, file);
    OWNED char *command = advice_command(&onward, "grade", lab, NULL);
    tree_set_text(next, "lab", lab->name);
    tree_set_text(next, "advice", advice);
    tree_set_text(next, "command", command);
    if (tree_text_is(pending, "status", "fail")) {
        OWNED char *hint = advice_command(request, "hint", lab, NULL);
        tree_set_text(next, "hint", hint);
    }
}
