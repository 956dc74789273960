#include "tools/workpiece.h"

#include "process/parallel.h"

#include <stdlib.h>

struct test_runs {
    struct run_request request;
    struct strings names;
    json_t **records;
};

void workpiece_heading(const struct workpiece *piece, enum style style, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    OWNED char *text = text_vformat(format, arguments);
    va_end(arguments);

    page_print(piece->page, STYLE_BOLD, "%02u %-10s ", piece->lab->number, piece->lab->name);
    page_print(piece->page, style, "%s", text);
    fputc('\n', piece->page->out);
    fflush(piece->page->out);
}

static enum exit_status refuse(const struct workpiece *piece, enum exit_status status,
                               const char *what, const char *why)
{
    workpiece_heading(piece, STYLE_BAD, "%s", what);
    page_lines(piece->page, "    ", why);
    return status;
}

static enum exit_status visit_lab(struct workpiece piece, workpiece_visitor *visit, void *context,
                                  size_t *unstarted)
{
    if (piece.lab->problem)
        return refuse(&piece, EXIT_BROKEN, "cannot be used", piece.lab->problem);
    if (piece.source->problem)
        return refuse(&piece, EXIT_FAILED, "cannot be read", piece.source->problem);
    if (piece.source->text == NULL) {
        ++*unstarted;
        return EXIT_PASSED;
    }

    enum exit_status status = EXIT_PASSED;
    struct compiled graded = compile_solution(&(struct compile_request){
        .course = piece.request->course, .lab = piece.lab, .text = piece.source->text});
    piece.graded = &graded;
    if (graded.status == COMPILE_OK)
        status = visit(&piece, context);
    else if (graded.status == COMPILE_NOT_STARTED)
        ++*unstarted;
    else if (graded.status == COMPILE_BREAKS_RULE)
        status = refuse(&piece, EXIT_FAILED, "breaks a rule of the lab", graded.message);
    else
        status = refuse(&piece, graded.status == COMPILE_ERROR ? EXIT_BROKEN : EXIT_FAILED,
                        "does not build", graded.message);
    compiled_free(&graded);
    return status;
}

static void mention_unstarted(const struct page *page, const struct lab_list *labs, size_t count)
{
    if (count == 1 && labs->count == 1)
        page_paragraph(page, STYLE_NOTICE, 0, "%s is not started: write %s.c first.",
                       labs->items[0]->name, labs->items[0]->name);
    else if (count == labs->count)
        page_paragraph(page, STYLE_NOTICE, 0, "No lab is started, so there is nothing to run.");
    else if (count > 0)
        page_paragraph(page, STYLE_DIM, 0, "Not started, and so left out: %zu of %zu labs.", count,
                       labs->count);
}

static void require_test(const struct lab_list *labs, const char *test)
{
    if (labs->count != 1)
        fatal(EXIT_USAGE, "a test belongs to one lab: name it with LAB= or --lab.");
    if (!labs->items[0]->problem && !lab_find_test(labs->items[0], test))
        lab_refuse_test(labs->items[0], test);
}

enum exit_status workpieces_visit(const struct grade_request *request, const char *test,
                                  workpiece_visitor *visit, void *context)
{
    if (test)
        require_test(&request->labs, test);

    const struct page page = page_for(stdout);
    struct submission *submission = grade_open(request);
    enum exit_status worst = EXIT_PASSED;
    size_t unstarted = 0;

    for (size_t i = 0; i < request->labs.count; i++) {
        const struct lab *lab = request->labs.items[i];
        const struct workpiece piece = {.request = request,
                                        .lab = lab,
                                        .source = submission_source(submission, lab),
                                        .test = test,
                                        .page = &page};
        const enum exit_status status = visit_lab(piece, visit, context, &unstarted);
        worst = status > worst ? status : worst;
    }
    mention_unstarted(&page, &request->labs, unstarted);
    submission_free(submission);
    return worst;
}

struct compiled workpiece_build_plain(const struct workpiece *piece, const char *text,
                                      const char *flags)
{
    OWNED_STRINGS struct strings words = {0};
    strings_add_words(&words, flags);

    const struct compiled compiled = compile_solution(&(struct compile_request){
        .course = piece->request->course,
        .lab = piece->lab,
        .text = text,
        .uninstrumented = true,
        .unwrapped = true,
        .flags = &words,
    });
    if (compiled.status != COMPILE_OK)
        fatal(EXIT_BROKEN, "cannot build %s.c without its hooks:\n%s", piece->lab->name,
              compiled.message);
    return compiled;
}

/* Those are replayed on the explorer, whatever the engine. */
static bool replays_a_schedule(const json_t *description)
{
    const json_t *scenarios = json_object_get(description, "scenarios");
    for (size_t i = 0; i < json_array_size(scenarios); i++)
        if (json_object_get(json_array_get(scenarios, i), "expects"))
            return true;
    return false;
}

static void choose_tests(const struct workpiece *piece, struct strings *names)
{
    char *problem = NULL;
    const struct run_request request = {
        .course = piece->request->course, .lab = piece->lab, .compiled = piece->graded};
    json_t *descriptions = run_describe_tests(&request, &problem);

    if (problem)
        fatal(EXIT_BROKEN, "%s", problem);
    for (size_t i = 0; i < json_array_size(descriptions); i++) {
        const json_t *description = json_array_get(descriptions, i);
        const char *name = tree_text(description, "name");
        if (!replays_a_schedule(description) && (!piece->test || text_equal(name, piece->test)))
            strings_add(names, name);
    }
    json_decref(descriptions);
}

static void run_one(size_t index, void *context)
{
    const struct test_runs *runs = context;
    struct run_request request = runs->request;

    request.test = runs->names.items[index];
    const struct lab_test *test = lab_find_test(request.lab, request.test);
    runs->records[index] = run_test(&request);
    tree_set_text(runs->records[index], "title", test ? test->title : request.test);
}

json_t *workpiece_run_tests(const struct workpiece *piece, struct run_request request)
{
    request.course = piece->request->course;
    request.lab = piece->lab;
    request.engine = "stress";
    request.seed = piece->request->seed;
    request.runs = piece->request->runs ? piece->request->runs : request.runs;
    request.unconfined = true;

    struct test_runs runs = {.request = request};
    choose_tests(piece, &runs.names);
    runs.records = allocate(runs.names.count + 1, sizeof *runs.records);
    parallel_for(runs.names.count, piece->request->jobs, run_one, &runs);

    json_t *records = json_array();
    for (size_t i = 0; i < runs.names.count; i++)
        json_array_append_new(records, runs.records[i]);
    free(runs.records);
    strings_free(&runs.names);
    return records;
}
