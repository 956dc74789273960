#include "compile/compile.h"

#include "compile/barriers.h"
#include "compile/rules.h"
#include "confine/screen.h"
#include "process/scratch.h"
#include "process/spawn.h"
#include "util/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    COMPILER_CPU_SECONDS = 30,
    LONGEST_MESSAGE = 6000,
};

/* What is a warning in one gcc must not be an error in a newer one. */
#define DIAGNOSTICS                                                     \
    "-Wall -Wextra -fmax-errors=5 -fdiagnostics-color=never "           \
    "-Wno-error=implicit-function-declaration -Wno-error=implicit-int " \
    "-Wno-error=incompatible-pointer-types -Wno-error=int-conversion"

/*
 * The linker drops what the lab's functions cannot reach, and keeps the relocations of the rest
 * for the rules. Dropped code keeps its line table, at address 0, so live code starts well above.
 */
#define LINKING                                                                      \
    "-shared -Wl,-z,now,-z,relro,-Bsymbolic,--gc-sections,--emit-relocs,--build-id " \
    "-Wl,-z,separate-code,-z,max-page-size=0x10000,--version-script=exports.map"

static void add_options(const struct compile_request *request, const char *header_folder,
                        struct strings *command)
{
    const struct strings *flags = &request->course->solution_flags;
    strings_add_all(command, &request->course->compiler);
    for (size_t i = 0; i < flags->count; i++)
        if (!request->uninstrumented || !text_starts_with(flags->items[i], "-fsanitize"))
            strings_add(command, flags->items[i]);
    strings_add_words(command, DIAGNOSTICS " -ffunction-sections -fdata-sections");
    strings_addf(command, "-I%s/harness/include", request->course->root);
    strings_addf(command, "-I%s", header_folder);
    strings_add(command, "-include");
    strings_addf(command, "%s.h", request->lab->name);
    strings_add_all(command, request->flags);
}

void compile_command(const struct compile_request *request, struct strings *command)
{
    add_options(request, request->lab->folder, command);
}

static void fail(struct compiled *compiled, enum compile_status status, char *message)
{
    compiled->status = status;
    compiled->message = message;
}

static void put_file(struct compiled *compiled, const char *name, const char *text)
{
    OWNED char *path = text_format("%s/%s", compiled->folder, name);
    if (!file_write_text(path, text) && compiled->status == COMPILE_OK)
        fail(compiled, COMPILE_ERROR,
             text_format("Cannot write %s in the scratch folder: %s.", name, strerror(errno)));
}

/* The header is copied, since the lab's own folder may hold somebody's answer. */
static void lay_out(const struct compile_request *request, struct compiled *compiled)
{
    OWNED char *source_name = text_format("%s.c", request->lab->name);
    OWNED char *header_path = text_format("%s/%s.h", request->lab->folder, request->lab->name);
    OWNED char *header = file_read_text(header_path);
    if (header == NULL) {
        fail(compiled, COMPILE_ERROR,
             text_format("Cannot read %s: %s.", header_path, file_error(errno)));
        return;
    }
    put_file(compiled, path_name(header_path), header);
    put_file(compiled, source_name, request->text);
}

static bool blames_the_machine(const struct spawn_result *result)
{
    static const char *const signs[] = {"No space left on device", "Disk quota exceeded",
                                        "cannot execute", "Killed signal terminated",
                                        "Resource temporarily unavailable"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (strstr(result->output, signs[i]))
            return true;
    return result->end != SPAWN_EXITED && result->end != SPAWN_FLOODED &&
           result->end != SPAWN_OUT_OF_CPU;
}

/* Without the paths of this run and this machine. */
static char *tidy_message(const struct compile_request *request, const struct compiled *compiled,
                          const char *output)
{
    OWNED char *scratch = text_format("%s/", compiled->folder);
    OWNED char *root = text_format("%s/harness/include/", request->course->root);
    OWNED char *header = text_format("./%s.h", request->lab->name);
    char *message = text_copy(output);
    text_replace(&message, scratch, "");
    text_replace(&message, root, "harness/include/");
    text_replace(&message, header, path_name(header));
    if (strlen(message) > LONGEST_MESSAGE) {
        message[LONGEST_MESSAGE] = '\0';
        text_extend(&message, "\n(The rest is left out.)\n");
    }
    return message;
}

/* The job points into `command` and `readable`. */
static struct spawn_request compiler_job(const struct compile_request *request,
                                         const struct strings *command, struct strings *readable,
                                         const struct compiled *compiled)
{
    strings_addf(readable, "%s/harness/include", request->course->root);
    return (struct spawn_request){
        .kind = SPAWN_COMPILER,
        .arguments = command,
        .scratch = compiled->folder,
        .readable = readable,
        .cpu_seconds = COMPILER_CPU_SECONDS,
    };
}

static void run_compiler(const struct compile_request *request, const struct strings *command,
                         struct compiled *compiled)
{
    OWNED_STRINGS struct strings readable = {0};
    const struct spawn_request job = compiler_job(request, command, &readable, compiled);
    struct spawn_result result = spawn(&job);
    OWNED char *message = tidy_message(request, compiled, result.output);
    OWNED char *end = spawn_describe_end(&result);
    if (!spawn_succeeded(&result)) {
        if (result.end != SPAWN_EXITED || *message == '\0')
            text_extend(&message, "The compiler, %s, %s.\n", command->items[0], end);
        fail(compiled, blames_the_machine(&result) ? COMPILE_ERROR : COMPILE_REJECTED,
             text_copy(message));
    } else if (*message) {
        text_extend(&compiled->warnings, "%s", message);
    }
    spawn_result_free(&result);
}

static void translate(const struct compile_request *request, const char *options,
                      struct compiled *compiled)
{
    OWNED_STRINGS struct strings command = {0};
    add_options(request, ".", &command);
    strings_add_words(&command, options);
    strings_addf(&command, "%s.c", request->lab->name);
    run_compiler(request, &command, compiled);
}

static void refuse(struct compiled *compiled, enum compile_status status, struct breach breach)
{
    OWNED char *cause = breach.message;
    if (cause == NULL)
        return;
    free(compiled->message);
    fail(compiled, status,
         breach.line ? text_format("Line %u: %s", breach.line, cause) : text_copy(cause));
    compiled->line = breach.line;
}

/*
 * The object is made from preprocessed text, so that the screen reads just what was compiled. gcc's
 * messages about such text are poor, so they come from a run of their own, once it is known that
 * they can quote no foreign file.
 */
static void translate_screened(const struct compile_request *request, struct compiled *compiled)
{
    OWNED_STRINGS struct strings readable = {0};
    const struct spawn_request job =
        compiler_job(request, &request->course->compiler, &readable, compiled);
    struct compiled made = {.folder = compiled->folder};

    translate(request, "-c -save-temps -w", &made);
    refuse(compiled, COMPILE_REJECTED, screen_inputs(&job, request->lab->name));
    if (compiled->status == COMPILE_OK && made.status == COMPILE_REJECTED)
        refuse(compiled, COMPILE_REJECTED, screen_exhaustion(made.message));
    if (compiled->status == COMPILE_OK)
        translate(request, "-S -o /dev/null -g0 -fno-sanitize=all -fmax-include-depth=100",
                  compiled);
    if (compiled->status == COMPILE_OK)
        refuse(compiled, COMPILE_BREAKS_RULE, screen_code(&job, request->lab->name));
    if (compiled->status == COMPILE_OK && made.status != COMPILE_OK)
        fail(compiled, made.status, text_copy(made.message));
    if (compiled->status == COMPILE_OK) {
        OWNED char *preprocessed = screen_read_stage(&job, request->lab->name, "i");
        compiled->shows_barriers = preprocessed && barriers_are_visible(preprocessed);
    }
    free(made.message);
    free(made.warnings);
}

static void write_exports(const struct lab *lab, const struct object_symbols *symbols,
                          struct compiled *compiled)
{
    OWNED char *script = text_copy("{ global:");
    for (size_t i = 0; i < symbols->defined.count; i++) {
        const char *name = symbols->defined.items[i];
        if (strings_contain(&lab->symbols, name) || strings_contain(&lab->optional, name))
            text_extend(&script, " %s;", name);
    }
    text_extend(&script, " local: *; };\n");
    put_file(compiled, "exports.map", script);
}

static void link_library(const struct compile_request *request,
                         const struct object_symbols *symbols, struct compiled *compiled)
{
    const struct strings *wrapped = &request->course->wrapped;
    OWNED_STRINGS struct strings command = {0};
    strings_add_all(&command, &request->course->compiler);
    strings_add_words(&command, LINKING);
    for (size_t i = 0; i < wrapped->count && !request->unwrapped; i++)
        if (strings_contain(&symbols->imported, wrapped->items[i]))
            strings_addf(&command, "-Wl,--wrap=%s", wrapped->items[i]);
    strings_add(&command, path_name(compiled->object));
    strings_add_all(&command, request->flags);
    strings_add_all(&command, request->link_flags);
    strings_add(&command, "-o");
    strings_add(&command, path_name(compiled->library));
    write_exports(request->lab, symbols, compiled);
    if (compiled->status == COMPILE_OK)
        run_compiler(request, &command, compiled);
}

static void check_uses(const struct compile_request *request, const struct object_symbols *symbols,
                       struct compiled *compiled)
{
    struct object_references uses = {0};
    if (object_read_references(compiled->library, &symbols->imported, &uses))
        rules_check_uses(request, &uses, compiled);
    else
        fail(compiled, COMPILE_ERROR, text_copy("The linker's output cannot be read."));
    object_references_free(&uses);
}

struct compiled compile_solution(const struct compile_request *request)
{
    struct compiled compiled = {.folder = scratch_create()};
    struct object_symbols symbols = {0};
    compiled.object = text_format("%s/%s.o", compiled.folder, request->lab->name);
    compiled.library = text_format("%s/%s.so", compiled.folder, request->lab->name);

    lay_out(request, &compiled);
    if (compiled.status == COMPILE_OK && request->uninstrumented)
        translate(request, "-c -pipe", &compiled);
    else if (compiled.status == COMPILE_OK)
        translate_screened(request, &compiled);
    if (compiled.status == COMPILE_OK && !object_read_symbols(compiled.object, &symbols))
        fail(&compiled, COMPILE_ERROR, text_copy("The compiler's output cannot be read."));
    if (compiled.status == COMPILE_OK)
        rules_check_definitions(request->lab, &symbols, &compiled);
    if (compiled.status == COMPILE_OK)
        link_library(request, &symbols, &compiled);
    if (compiled.status == COMPILE_OK && !request->uninstrumented)
        check_uses(request, &symbols, &compiled);
    /* A call that the compiler cannot follow is a barrier too. */
    if (compiled.status == COMPILE_OK && compiled.shows_barriers)
        compiled.shows_barriers = !object_has_function_pointers(compiled.library);
    object_symbols_free(&symbols);
    return compiled;
}

void compiled_free(struct compiled *compiled)
{
    scratch_remove(compiled->folder);
    free(compiled->object);
    free(compiled->library);
    free(compiled->message);
    free(compiled->warnings);
    *compiled = (struct compiled){0};
}
