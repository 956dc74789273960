/* How this course builds and starts a solution. */
#include "course/parts.h"
#include "process/spawn.h"
#include "util/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

static char *read_harness_file(const struct course *course, const char *name, bool required)
{
    OWNED char *path = text_format("%s/harness/%s", course->root, name);
    char *text = file_read_text(path);
    if (text == NULL && required)
        fatal(EXIT_BROKEN, "cannot read %s: %s", path, file_error(errno));
    return text ? text : text_copy("");
}

static void add_words_of_variable(struct strings *words, const char *variable)
{
    const char *value = getenv(variable);
    strings_add_words(words, value ? value : "");
}

static char *target_of_compiler(const struct strings *compiler)
{
    OWNED_STRINGS struct strings command = {0};
    strings_add_all(&command, compiler);
    strings_add(&command, "-dumpmachine");
    struct spawn_result result =
        spawn(&(struct spawn_request){.kind = SPAWN_TOOL, .arguments = &command});
    char *machine = text_slice(result.output, strcspn(result.output, "-\n"));
    spawn_result_free(&result);
    return machine;
}

static char *choose_compiler(struct course *course)
{
    struct utsname host = {0};
    add_words_of_variable(&course->compiler, "FUTEXLAB_CC");
    if (course->compiler.count > 0)
        return target_of_compiler(&course->compiler);
    strings_add(&course->compiler, "gcc");
    uname(&host);
    return text_copy(host.machine);
}

static void read_imports(struct course *course)
{
    OWNED char *text = read_harness_file(course, "imports.txt", true);
    OWNED_STRINGS struct strings lines = {0};
    strings_add_lines(&lines, text);
    for (size_t i = 0; i < lines.count; i++) {
        OWNED_STRINGS struct strings words = {0};
        strings_add_words(&words, lines.items[i]);
        if (words.count >= 2 && text_equal(words.items[0], "wrap"))
            strings_add(&course->wrapped, words.items[1]);
        if (words.count >= 2 && text_equal(words.items[0], "allow"))
            strings_add(&course->allowed, words.items[1]);
    }
}

void course_read_toolchain(struct course *course)
{
    OWNED char *machine = choose_compiler(course);
    OWNED char *machine_file = text_format("solution.%s.flags", machine);
    OWNED char *flags = read_harness_file(course, "solution.flags", true);
    OWNED char *machine_flags = read_harness_file(course, machine_file, false);
    strings_add_words(&course->solution_flags, flags);
    strings_add_words(&course->solution_flags, machine_flags);
    add_words_of_variable(&course->launcher, "FUTEXLAB_LAUNCHER");
    read_imports(course);
}
