#include "process/janitor.h"

#include "util/files.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MAX_GROUPS = 4096,
    REMOVAL_ATTEMPTS = 50,
    REMOVAL_PAUSE_MICROSECONDS = 10000,
    USUAL_DESCRIPTOR_LIMIT = 4096,
};

static atomic_bool ending;
static char *root;
static pid_t owner;
static pid_t janitor;
static int line_to_janitor = -1; /* carries a group to watch, or minus a group to forget */

void close_descriptors_from(int first)
{
#ifdef SYS_close_range
    if (syscall(SYS_close_range, first, ~0U, 0) == 0)
        return;
#endif
    for (int descriptor = first; descriptor < USUAL_DESCRIPTOR_LIMIT; descriptor++)
        close(descriptor);
}

static _Noreturn void be_janitor(int line)
{
    static pid_t groups[MAX_GROUPS];
    size_t count = 0;
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, NULL);
    setsid();
    dup2(line, STDIN_FILENO);
    close_descriptors_from(STDOUT_FILENO);

    pid_t group = 0;
    while (TEMP_FAILURE_RETRY(read(STDIN_FILENO, &group, sizeof group)) == sizeof group) {
        if (group > 0 && count < MAX_GROUPS)
            groups[count++] = group;
        for (size_t i = 0; group < 0 && i < count; i++)
            if (groups[i] == -group)
                groups[i] = groups[--count];
    }
    for (size_t i = 0; i < count; i++)
        kill(-groups[i], SIGKILL);
    /* A dying process may still add a file. */
    for (int attempt = 0; attempt < REMOVAL_ATTEMPTS && !folder_remove(root); attempt++)
        usleep(REMOVAL_PAUSE_MICROSECONDS);
    _exit(0);
}

static void await_janitor(void)
{
    if (getpid() != owner)
        return;
    shutdown(line_to_janitor, SHUT_RDWR);
    TEMP_FAILURE_RETRY(waitpid(janitor, NULL, 0));
}

static void end_by_signal(int number)
{
    ending = true;
    fatal_silence();
    await_janitor();
    signal(number, SIG_DFL);
    raise(number);
}

static void handle_if_default(int number)
{
    struct sigaction action;
    if (sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_DFL)
        signal(number, end_by_signal);
}

/* Solutions are loaded from there, and some machines mount /tmp with noexec. */
static const char *choose_parent(void)
{
    const char *const candidates[] = {getenv("TMPDIR"), "/tmp", "/var/tmp", "/dev/shm", "."};
    for (size_t i = 0; i < COUNT_OF(candidates); i++) {
        const char *folder = candidates[i];
        struct statvfs mount;
        if (folder && folder_exists(folder) && access(folder, W_OK) == 0 &&
            statvfs(folder, &mount) == 0 && !(mount.f_flag & ST_NOEXEC))
            return folder;
    }
    return "/tmp";
}

static void create_root(void)
{
    OWNED char *parent = realpath(choose_parent(), NULL);
    root = text_format("%s/futexlab-XXXXXX", parent ? parent : "/tmp");
    /* A child under another user id must pass through to its own folder, but list nothing. */
    if (mkdtemp(root) == NULL || chmod(root, 0711) != 0)
        fatal(EXIT_BROKEN,
              "cannot make the scratch folder %s: %s. Set TMPDIR to a writable folder.", root,
              strerror(errno));
}

static void start_once(void)
{
    int line[2];
    /* A parent that ignores SIGCHLD passes that on, and then no child's status can be read. */
    struct sigaction on_child;
    if (sigaction(SIGCHLD, NULL, &on_child) == 0 && on_child.sa_handler == SIG_IGN)
        signal(SIGCHLD, SIG_DFL);
    create_root();
    owner = getpid();
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, line) != 0 ||
        (janitor = fork()) < 0) {
        const int error = errno;
        rmdir(root);
        fatal(EXIT_BROKEN, "cannot start a process: %s", strerror(error));
    }
    if (janitor == 0)
        be_janitor(line[1]);
    close(line[1]);
    line_to_janitor = line[0];
    atexit(await_janitor);
    handle_if_default(SIGINT);
    handle_if_default(SIGTERM);
    handle_if_default(SIGHUP);
}

void janitor_start(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, start_once);
}

const char *janitor_folder(void)
{
    janitor_start();
    return root;
}

bool janitor_watch(pid_t group)
{
    return TEMP_FAILURE_RETRY(send(line_to_janitor, &group, sizeof group, MSG_NOSIGNAL)) > 0;
}

void janitor_forget(pid_t group)
{
    janitor_watch(-group);
}

void janitor_hold_if_ending(void)
{
    while (ending)
        pause();
}
