/* `futexlab compile-commands`: tells an editor how each lab is compiled. */
#include "compile/compile.h"
#include "grade/grade.h"
#include "report/format.h"
#include "util/files.h"

#include <errno.h>
#include <stdlib.h>

static json_t *describe(const struct course *course, const struct lab *lab, const char *path)
{
    OWNED_STRINGS struct strings command = {0};
    OWNED char *folder = path_parent(path);
    json_t *entry = json_object();

    /* The instrumentation means nothing to an editor, and clangd rejects gcc's options for it. */
    compile_command(&(struct compile_request){.course = course, .lab = lab, .uninstrumented = true},
                    &command);
    strings_add(&command, "-c");
    strings_add(&command, path);
    tree_set_text(entry, "directory", folder);
    tree_set_text(entry, "file", path);
    tree_append_texts(entry, "arguments", &command);
    return entry;
}

static enum exit_status run_compile_commands(const struct arguments *arguments)
{
    struct grade_request request = grade_request_from(arguments);
    struct submission *submission = grade_open(&request);
    const char *output = arguments_text(arguments, "output");
    json_t *entries = json_array();

    for (size_t i = 0; i < request.labs.count; i++) {
        const struct source *source = submission_source(submission, request.labs.items[i]);
        OWNED char *path = source->path ? realpath(source->path, NULL) : NULL;
        if (path)
            json_array_append_new(entries, describe(request.course, request.labs.items[i], path));
    }
    if (!format_write(format_require("json"), entries, output))
        fatal(EXIT_BROKEN, "cannot write %s: %s", output ? output : "the list", file_error(errno));
    json_decref(entries);
    submission_free(submission);
    grade_request_free(&request);
    return EXIT_PASSED;
}

static const struct command compile_commands = {
    .name = "compile-commands",
    .summary = "write the labs' compile_commands.json, for an editor",
    .options =
        (const struct command_option[]){
            OPTION_SUBMISSION,
            OPTION_COURSE,
            {"output", "FILE", "where to write it (default: standard output)"},
            {0},
        },
    .run = run_compile_commands,
};
REGISTER_COMMAND(compile_commands)
