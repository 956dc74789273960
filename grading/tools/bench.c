/* futexlab bench: builds a lock as a real program would, and hands it to futexlab-bench. */
#include "tools/programs.h"
#include "tools/workpiece.h"
#include "util/files.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

#define OPTIMISED "-O2 -finline -fbuiltin -fno-semantic-interposition"

enum {
    DEFAULT_MILLISECONDS = 40,
    MOST_MILLISECONDS = 60000,
};

static bool has_symbol(const struct lab *lab, const char *type, const char *suffix)
{
    OWNED char *name = text_format("%s%s", type, suffix);
    return strings_contain(&lab->symbols, name);
}

/* The X of a lab that defines X_size, X_init, X_lock and X_unlock, or NULL. */
static char *lock_type(const struct lab *lab)
{
    for (size_t i = 0; i < lab->symbols.count; i++) {
        const char *name = lab->symbols.items[i];
        if (!text_ends_with(name, "_lock"))
            continue;
        OWNED char *type = text_slice(name, strlen(name) - strlen("_lock"));
        if (has_symbol(lab, type, "_size") && has_symbol(lab, type, "_init") &&
            has_symbol(lab, type, "_unlock"))
            return text_copy(type);
    }
    return NULL;
}

static _Noreturn void refuse_lab(const struct course *course, const char *cause)
{
    OWNED_STRINGS struct strings names = {0};

    for (size_t i = 0; i < course->lab_count; i++) {
        OWNED char *type = lock_type(&course->labs[i]);
        if (type)
            strings_add(&names, course->labs[i].name);
    }
    OWNED char *list = strings_join(&names, ", ");
    fatal(EXIT_USAGE, "%s The labs with a plain lock are: %s", cause, list);
}

static enum exit_status start_benchmark(const struct strings *command, const char *folder)
{
    struct spawn_result result = spawn(&(struct spawn_request){
        .kind = SPAWN_TOOL, .arguments = command, .scratch = folder, .interactive = true});
    const bool concluded = result.end == SPAWN_EXITED && result.code <= EXIT_FAILED;
    const enum exit_status status = concluded ? (enum exit_status)result.code : EXIT_BROKEN;
    OWNED char *end = spawn_describe_end(&result);

    if (!concluded && !(result.end == SPAWN_SIGNALLED && result.code == SIGPIPE))
        complain("the benchmark %s.", end);
    spawn_result_free(&result);
    return status;
}

static enum exit_status measure_lab(const struct workpiece *piece, void *milliseconds)
{
    const struct course *course = piece->request->course;
    const struct lab *lab = piece->lab;
    OWNED char *type = lock_type(lab);
    OWNED char *path = text_format("%s/solutions/%s/%s.c", course->root, lab->id, lab->name);
    OWNED char *reference_text = file_read_text(path);
    const bool is_reference = reference_text && text_equal(reference_text, piece->source->text);
    struct compiled own = workpiece_build_plain(piece, piece->source->text, OPTIMISED);
    struct compiled reference = {0};
    OWNED_STRINGS struct strings command = {0};

    strings_addf(&command, "%s/futexlab-bench", course->build);
    if (!file_exists(command.items[0]))
        fatal(EXIT_BROKEN, "%s is not built. Run make bench.", command.items[0]);
    strings_add(&command, type);
    strings_addf(&command, "%u", *(const unsigned *)milliseconds);
    strings_addf(&command, "%s=%s", is_reference ? "reference" : "yours", own.library);
    if (reference_text && !is_reference) {
        reference = workpiece_build_plain(piece, reference_text, OPTIMISED);
        strings_addf(&command, "reference=%s", reference.library);
    }

    workpiece_heading(piece, STYLE_PLAIN, "for each lock and unlock; no grade depends on this");
    const enum exit_status status = start_benchmark(&command, own.folder);
    compiled_free(&reference);
    compiled_free(&own);
    return status;
}

static enum exit_status run_bench(const struct arguments *arguments)
{
    struct grade_request request = grade_request_from(arguments);
    unsigned milliseconds = (unsigned)arguments_number(arguments, "milliseconds", 1,
                                                       MOST_MILLISECONDS, DEFAULT_MILLISECONDS);

    if (request.labs.count != 1)
        refuse_lab(request.course, "name one lab to measure, with LAB= or --lab.");
    OWNED char *type = lock_type(request.labs.items[0]);
    OWNED char *cause = text_format("%s has no plain lock and unlock, which is all that the "
                                    "benchmark measures.",
                                    request.labs.items[0]->name);
    if (type == NULL)
        refuse_lab(request.course, cause);

    const enum exit_status status = workpieces_visit(&request, NULL, measure_lab, &milliseconds);
    grade_request_free(&request);
    return status;
}

static const struct command bench = {
    .name = "bench",
    .summary = "time your lock beside the reference and glibc's",
    .options =
        (const struct command_option[]){
            OPTION_LAB,
            OPTION_SUBMISSION,
            {"milliseconds", "N", "how long each measurement takes (default: 40)"},
            OPTION_COURSE,
            {0},
        },
    .run = run_bench,
};
REGISTER_COMMAND(bench)
