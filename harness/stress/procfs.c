#include "stress/procfs.h"

#include "core/nanoseconds.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    PATH_SIZE = 64,
    TEXT_SIZE = 16384,       /* a user may be in many groups */
    FIELDS_BEFORE_TIME = 12, /* in stat, counted from the end of the name */
};

/* Returns 0 or the errno value. */
static int read_text(pid_t process, pid_t thread, const char *name, char text[TEXT_SIZE])
{
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "/proc/%d/task/%d/%s", process, thread, name);
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return errno != 0 ? errno : EIO;

    const ssize_t size = read(file, text, TEXT_SIZE - 1);
    const int error = size < 0 ? errno : 0;
    close(file);
    text[size < 0 ? 0 : size] = '\0';
    return error;
}

static const char *field(const char *text, const char *label)
{
    const char *line = strstr(text, label);
    return line != NULL ? line + strlen(label) : "";
}

static enum thread_state state_from_letter(char letter)
{
    switch (letter) {
    case '\0':
        return THREAD_UNKNOWN;
    case 'S':
        return THREAD_SLEEPING;
    case 'T':
    case 't':
        return THREAD_STOPPED;
    case 'X':
    case 'Z':
        return THREAD_GONE;
    default:
        return THREAD_BUSY;
    }
}

struct thread_status procfs_status(pid_t process, pid_t thread)
{
    char text[TEXT_SIZE];
    const int error = read_text(process, thread, "status", text);
    if (error != 0)
        return (struct thread_status){.state = error == ENOENT || error == ESRCH ? THREAD_GONE
                                                                                 : THREAD_UNKNOWN};

    return (struct thread_status){
        .state = state_from_letter(*field(text, "\nState:\t")),
        .switches = strtoull(field(text, "\nvoluntary_ctxt_switches:"), NULL, 10) +
                    strtoull(field(text, "\nnonvoluntary_ctxt_switches:"), NULL, 10),
        .pending_signals = strtoull(field(text, "\nSigPnd:"), NULL, 16) |
                           strtoull(field(text, "\nShdPnd:"), NULL, 16),
    };
}

int64_t procfs_processor_time(pid_t process, pid_t thread)
{
    char text[TEXT_SIZE];
    if (read_text(process, thread, "stat", text) != 0)
        return 0;

    char *cursor = strrchr(text, ')');
    for (int i = 0; i < FIELDS_BEFORE_TIME && cursor != NULL; i++)
        cursor = strchr(cursor + 1, ' ');
    if (cursor == NULL)
        return 0;
    const int64_t user_ticks = strtoll(cursor, &cursor, 10);
    const int64_t system_ticks = strtoll(cursor, NULL, 10);
    return (user_ticks + system_ticks) * (NANOSECONDS_PER_SECOND / sysconf(_SC_CLK_TCK));
}

bool procfs_is_usable(void)
{
    char name[PATH_SIZE] = "";
    return readlink("/proc/self", name, sizeof name - 1) > 0 &&
           strtol(name, NULL, 10) == getpid() &&
           procfs_status(getpid(), gettid()).state == THREAD_BUSY;
}
