#include "tools/programs.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool is_on_path(const char *program)
{
    OWNED_STRINGS struct strings folders = {0};
    const char *path = getenv("PATH");

    if (strchr(program, '/'))
        return access(program, X_OK) == 0;
    strings_split(&folders, path ? path : "/usr/bin:/bin", ":");
    for (size_t i = 0; i < folders.count; i++) {
        OWNED char *candidate = text_format("%s/%s", folders.items[i], program);
        if (access(candidate, X_OK) == 0)
            return true;
    }
    return false;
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
