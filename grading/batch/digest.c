#include "batch/digest.h"

#include "confine/confine.h"
#include "process/scratch.h"
#include "process/spawn.h"
#include "util/files.h"

#include <inttypes.h>
#include <string.h>
#include <xxhash.h>

enum {
    MAX_PROGRAM_SIZE = 1 << 30,
};

static char *digest_bytes(const char *bytes, size_t size)
{
    XXH128_hash_t hash = XXH3_128bits(bytes, size);
    return text_format("%016" PRIx64 "%016" PRIx64, (uint64_t)hash.high64, (uint64_t)hash.low64);
}

char *digest_strings(const struct strings *list)
{
    OWNED char *framed = text_copy("");
    for (size_t i = 0; i < list->count; i++)
        text_extend(&framed, "%zu:%s", strlen(list->items[i]), list->items[i]);
    return digest_bytes(framed, strlen(framed));
}

static void add_file(struct strings *inputs, const char *folder, const char *name)
{
    OWNED char *path = text_format("%s/%s", folder, name);
    size_t size;
    OWNED char *bytes = file_read(path, MAX_PROGRAM_SIZE, &size);
    OWNED char *digest = bytes ? digest_bytes(bytes, size) : text_copy("absent");
    strings_addf(inputs, "%s %s", path_name(name), digest);
}

static void add_files(struct strings *inputs, const char *parent, const char *name,
                      const char *suffix)
{
    OWNED char *folder = text_format("%s/%s", parent, name);
    OWNED_STRINGS struct strings names = {0};
    folder_list(folder, &names);
    for (size_t i = 0; i < names.count; i++) {
        if (text_ends_with(names.items[i], suffix))
            add_file(inputs, folder, names.items[i]);
    }
}

static void add_rubric(struct strings *inputs, const struct grade_request *request,
                       const struct lab *lab)
{
    strings_addf(inputs, "%s %g %s %" PRIu64 " %u", lab->id, lab->weight,
                 request->engine ? request->engine : "both", request->seed, request->runs);
    add_file(inputs, lab->folder, "lab.ini");
    add_files(inputs, lab->folder, ".", ".h");
    add_files(inputs, lab->folder, "tests", ".c");
    add_files(inputs, lab->folder, "tests", ".h");
    add_files(inputs, lab->folder, "tests", ".txt");
}

char *digest_rubric(const struct grade_request *request)
{
    OWNED_STRINGS struct strings inputs = {0};
    add_files(&inputs, request->course->root, "labs/common", ".c");
    add_files(&inputs, request->course->root, "labs/common", ".h");
    for (size_t i = 0; i < request->labs.count; i++)
        add_rubric(&inputs, request, request->labs.items[i]);
    return digest_strings(&inputs);
}

static void add_compiler_version(struct strings *inputs, const struct course *course)
{
    OWNED_STRINGS struct strings command = {0};
    strings_add_all(&command, &course->compiler);
    strings_add(&command, "--version");
    char *scratch = scratch_create();
    struct spawn_result version = spawn(
        &(struct spawn_request){.kind = SPAWN_COMPILER, .arguments = &command, .scratch = scratch});
    strings_add_all(inputs, &command);
    strings_add(inputs, version.output);
    spawn_result_free(&version);
    scratch_remove(scratch);
}

static char *digest_machinery(const struct course *course)
{
    OWNED_STRINGS struct strings inputs = {0};
    OWNED char *program = program_path();
    add_file(&inputs, "", program);
    add_file(&inputs, course->build, "futexlab-run");
    add_files(&inputs, course->root, "harness/include/futexlab", ".h");
    add_file(&inputs, course->root, "harness/imports.txt");
    strings_add_all(&inputs, &course->solution_flags);
    add_compiler_version(&inputs, course);

    json_t *confinement = confinement_report();
    OWNED char *layers = tree_dump(confinement);
    strings_add(&inputs, layers);
    json_decref(confinement);
    return digest_strings(&inputs);
}

struct strings digest_graders(const struct grade_request *request)
{
    OWNED char *machinery = digest_machinery(request->course);
    struct strings digests = {0};
    for (size_t i = 0; i < request->labs.count; i++) {
        OWNED_STRINGS struct strings inputs = {0};
        strings_add(&inputs, machinery);
        add_rubric(&inputs, request, request->labs.items[i]);
        add_file(&inputs, "", request->labs.items[i]->tests_object);
        OWNED char *digest = digest_strings(&inputs);
        strings_add(&digests, digest);
    }
    return digests;
}

char *digest_attempt(const char *grader, const struct source *source)
{
    OWNED_STRINGS struct strings inputs = {0};
    const char *parts[] = {grader, source->shown, source->text, source->problem, source->note};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        strings_addf(&inputs, "%c%s", parts[i] ? '+' : '-', parts[i] ? parts[i] : "");
    return digest_strings(&inputs);
}
