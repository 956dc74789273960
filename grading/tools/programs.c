#include "tools/programs.h"

#include "confine/paths.h"

static bool is_on_path(const char *program)
{
    OWNED char *path = program_locate(program);
    return path != NULL;
}

bool program_is_installed(const char *program, const char *package)
{
    if (is_on_path(program))
        return true;
    const char *installer = is_on_path("dnf")      ? "dnf install"
                            : is_on_path("pacman") ? "pacman -S"
                            : is_on_path("zypper") ? "zypper install"
                                                   : "apt-get install";
    complain("%s is not installed. This installs it:\n    sudo %s %s", program, installer, package);
    return false;
}

char *program_run(const struct strings *command, const char *folder)
{
    struct spawn_result result =
        spawn(&(struct spawn_request){.kind = SPAWN_TOOL, .arguments = command, .scratch = folder});

    if (!spawn_succeeded(&result)) {
        OWNED char *line = strings_join(command, " ");
        OWNED char *end = spawn_describe_end(&result);
        fatal(EXIT_BROKEN, "`%s` %s.\n%s", line, end, result.output);
    }
    char *record = text_copy(result.record);
    spawn_result_free(&result);
    return record;
}
