#include "tools/gcov.h"

#include "tools/programs.h"

#include <stdlib.h>
#include <string.h>

char *gcov_program(const struct course *course)
{
    const char *compiler = NULL;
    const char *gcc = NULL;

    for (size_t i = 0; i < course->compiler.count && gcc == NULL; i++) {
        compiler = course->compiler.items[i];
        const char *slash = strrchr(compiler, '/');
        gcc = strstr(slash ? slash : compiler, "gcc");
    }
    if (gcc == NULL)
        return text_copy("gcov");
    return text_format("%.*sgcov%s", (int)(gcc - compiler), compiler, gcc + strlen("gcc"));
}

/*
 * The solution's calls must reach the harness, and libgcov's must reach libc. So the wraps are
 * applied to the object alone, and libgcov is linked in afterwards. The stress engine saves the
 * counts after every run, through the two names that are defined here.
 */
static void link_with_libgcov(const struct course *course, const struct compiled *compiled)
{
    OWNED_STRINGS struct strings wrapping = {0};
    OWNED_STRINGS struct strings linking = {0};

    strings_add_all(&wrapping, &course->compiler);
    strings_add_words(&wrapping, "-r -nostdlib -o wrapped.o -Wl,--wrap=__sanitizer_cov_trace_pc");
    for (size_t i = 0; i < course->wrapped.count; i++)
        strings_addf(&wrapping, "-Wl,--wrap=%s", course->wrapped.items[i]);
    strings_add(&wrapping, compiled->object);
    free(program_run(&wrapping, compiled->folder));

    strings_add_all(&linking, &course->compiler);
    strings_add_words(&linking, "-shared --coverage -Wl,-z,now,-z,relro,-Bsymbolic wrapped.o "
                                "-Wl,-u,__gcov_dump,--defsym=futexlab_gcov_dump=__gcov_dump "
                                "-Wl,-u,__gcov_reset,--defsym=futexlab_gcov_reset=__gcov_reset -o");
    strings_add(&linking, compiled->library);
    free(program_run(&linking, compiled->folder));
}

/* With trace-pc, the stress engine can still delay a task between two atomics. */
struct compiled gcov_build(const struct workpiece *piece)
{
    const struct compiled compiled = workpiece_build_plain(
        piece, piece->source->text,
        "-O0 --coverage -fprofile-update=atomic -fsanitize-coverage=trace-pc");
    link_with_libgcov(piece->request->course, &compiled);
    return compiled;
}

json_t *gcov_read(const struct workpiece *piece, const struct compiled *compiled)
{
    OWNED_STRINGS struct strings command = {0};
    OWNED char *gcov = gcov_program(piece->request->course);
    OWNED char *name = text_format("%s.c", piece->lab->name);

    /* The record's descriptor has room for more than standard output has. */
    strings_add_words(&command, "sh -c");
    strings_addf(&command, "exec \"$0\" --branch-probabilities --json-format --stdout \"$1\" >&%d",
                 SPAWN_RECORD_FD);
    strings_add(&command, gcov);
    strings_add(&command, compiled->object);
    OWNED char *text = program_run(&command, compiled->folder);

    json_t *tree = json_loads(text, 0, NULL);
    const json_t *files = json_object_get(tree, "files");
    json_t *own = NULL;
    for (size_t i = 0; i < json_array_size(files) && own == NULL; i++)
        if (tree_text_is(json_array_get(files, i), "file", name))
            own = json_incref(json_array_get(files, i));
    json_decref(tree);
    if (own == NULL)
        fatal(EXIT_BROKEN, "%s says nothing of %s. Is it from the same gcc as the compiler?", gcov,
              name);
    return own;
}

/* gcov derives most counts from others, and a run that was cut short can leave one below zero. */
long long gcov_count(const json_t *item, const char *key)
{
    const json_int_t count = json_integer_value(json_object_get(item, key));
    return count > 0 ? count : 0;
}

static void append_line(char **tracefile, const json_t *line)
{
    const json_t *branches = json_object_get(line, "branches");
    const int number = tree_integer(line, "line_number");

    text_extend(tracefile, "DA:%d,%lld\n", number, gcov_count(line, "count"));
    for (size_t i = 0; i < json_array_size(branches); i++) {
        if (gcov_count(line, "count") == 0)
            text_extend(tracefile, "BRDA:%d,0,%zu,-\n", number, i);
        else
            text_extend(tracefile, "BRDA:%d,0,%zu,%lld\n", number, i,
                        gcov_count(json_array_get(branches, i), "count"));
    }
}

void gcov_append_tracefile(char **tracefile, const json_t *file, const char *path)
{
    const json_t *functions = json_object_get(file, "functions");
    const json_t *lines = json_object_get(file, "lines");

    text_extend(tracefile, "SF:%s\n", path);
    for (size_t i = 0; i < json_array_size(functions); i++) {
        const json_t *function = json_array_get(functions, i);
        const char *name = tree_text(function, "name");
        text_extend(tracefile, "FN:%d,%s\nFNDA:%lld,%s\n", tree_integer(function, "start_line"),
                    name, gcov_count(function, "execution_count"), name);
    }
    for (size_t i = 0; i < json_array_size(lines); i++)
        append_line(tracefile, json_array_get(lines, i));
    text_extend(tracefile, "end_of_record\n");
}
