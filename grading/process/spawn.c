#include "process/spawn.h"

#include "confine/cell.h"
#include "process/capture.h"
#include "process/janitor.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    FAILURE_FD = SPAWN_RECORD_FD + 1, /* takes errno if the child cannot start */
    ABOVE_TARGETS = FAILURE_FD + 1,
    EXIT_NOT_STARTED = 127,
    BUSY_TRIES = 10000,
    BUSY_PAUSE_MICROSECONDS = 1000,
};

enum pipe_name {
    PIPE_OUTPUT,
    PIPE_RECORD,
    PIPE_FAILURE,
    PIPE_COUNT,
};

struct launch {
    const struct spawn_request *request;
    struct strings arguments;
    struct strings environment;
    struct cell *cell; /* NULL for a tool */
    int pipes[PIPE_COUNT][2];
};

/* The rest of the user's environment could change a verdict, or hold a secret. */
static bool is_passed_on(const char *setting)
{
    static const char *const prefixes[] = {
        "PATH=",         "LD_LIBRARY_PATH=", "LIBRARY_PATH=", "GCOV_PREFIX",
        "ASAN_OPTIONS=", "UBSAN_OPTIONS=",   "LSAN_OPTIONS=", "QEMU_LD_PREFIX=",
    };
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (text_starts_with(setting, prefixes[i]))
            return true;
    return false;
}

/* Where a name comes twice, getenv() takes the first. */
static void build_environment(const struct spawn_request *request, struct strings *environment)
{
    strings_add_all(environment, request->environment);
    strings_addf(environment, "TMPDIR=%s", request->scratch ? request->scratch : "/tmp");
    if (request->kind != SPAWN_TOOL)
        strings_add(environment, "LC_ALL=C");
    for (char **setting = environ; *setting; setting++)
        if (request->kind == SPAWN_TOOL || is_passed_on(*setting))
            strings_add(environment, *setting);
}

static void reset_signals(void)
{
    sigset_t none;
    sigemptyset(&none);
    for (int number = 1; number < NSIG; number++)
        signal(number, SIG_DFL);
    sigprocmask(SIG_SETMASK, &none, NULL);
}

/* Never above what the user's own limit allows. */
static void limit_cpu(unsigned seconds)
{
    struct rlimit limit;
    if (seconds > 0 && getrlimit(RLIMIT_CPU, &limit) == 0 && limit.rlim_max > seconds)
        setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, seconds + 1});
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
}

static bool arrange_descriptors(const struct launch *launch)
{
    if (!launch->request->interactive) {
        const int nothing = open("/dev/null", O_RDONLY);
        if (dup2(nothing, STDIN_FILENO) < 0 ||
            dup2(launch->pipes[PIPE_OUTPUT][1], STDOUT_FILENO) < 0 ||
            dup2(launch->pipes[PIPE_OUTPUT][1], STDERR_FILENO) < 0)
            return false;
    }
    return dup2(launch->pipes[PIPE_RECORD][1], SPAWN_RECORD_FD) >= 0;
}

static bool prepare_child(const struct launch *launch)
{
    const struct spawn_request *request = launch->request;
    if (!request->interactive && (setsid() < 0 || !janitor_watch(getpid())))
        return false;
    limit_cpu(request->cpu_seconds);
    return arrange_descriptors(launch) && (!request->scratch || chdir(request->scratch) == 0);
}

/* Returns only if it fails. */
static void execute(const struct launch *launch)
{
    if (launch->cell && !cell_enter(launch->cell))
        return;
    prctl(PR_SET_PDEATHSIG, SIGKILL); /* after the change of uid, which clears it */
    close_descriptors_from(ABOVE_TARGETS);
    /* A program that was just copied is busy until every other thread's child has closed it. */
    char **arguments = launch->arguments.items;
    for (int tries = 0; tries < BUSY_TRIES; tries++) {
        execvpe(arguments[0], arguments, launch->environment.items);
        if (errno != ETXTBSY)
            return;
        usleep(BUSY_PAUSE_MICROSECONDS);
    }
}

static _Noreturn void be_child(const struct launch *launch)
{
    int failure = launch->pipes[PIPE_FAILURE][1];
    reset_signals();
    if (prepare_child(launch) && dup3(failure, FAILURE_FD, O_CLOEXEC) >= 0) {
        failure = FAILURE_FD;
        execute(launch);
    }
    const int error = errno;
    _exit(write(failure, &error, sizeof error) > 0 ? EXIT_NOT_STARTED : EXIT_BROKEN);
}

int descriptor_raise(int descriptor)
{
    if (descriptor < 0 || descriptor >= ABOVE_TARGETS)
        return descriptor;
    const int raised = fcntl(descriptor, F_DUPFD_CLOEXEC, ABOVE_TARGETS);
    close(descriptor);
    return raised;
}

/* The child's ends lie above the numbers that they are moved to, so that no move clobbers one. */
static void open_pipes(struct launch *launch)
{
    for (size_t i = 0; i < PIPE_COUNT; i++) {
        int ends[2];
        if (pipe2(ends, O_CLOEXEC) != 0 || (launch->pipes[i][1] = descriptor_raise(ends[1])) < 0)
            fatal(EXIT_BROKEN, "cannot open a pipe: %s. Try fewer --jobs.", strerror(errno));
        launch->pipes[i][0] = ends[0];
        fcntl(ends[0], F_SETFL, O_NONBLOCK);
    }
}

static void close_pipes(const struct launch *launch, size_t end)
{
    for (size_t i = 0; i < PIPE_COUNT; i++)
        close(launch->pipes[i][end]);
}

static void reap(const struct launch *launch, pid_t child, struct spawn_result *result)
{
    int status = 0;
    int error = 0;
    struct rusage usage = {0};
    const unsigned limit = launch->request->cpu_seconds;
    /* Until it is reaped, nothing else can get its number. */
    kill(-child, SIGKILL);
    kill(child, SIGKILL);
    janitor_forget(child);
    TEMP_FAILURE_RETRY(wait4(child, &status, 0, &usage));

    if (result->end != SPAWN_EXITED)
        return;
    result->code = WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status);
    if (read(launch->pipes[PIPE_FAILURE][0], &error, sizeof error) == sizeof error) {
        result->end = SPAWN_NOT_STARTED;
        result->code = error;
    } else if (WIFSIGNALED(status)) {
        const bool used_up = limit > 0 && usage.ru_utime.tv_sec + usage.ru_stime.tv_sec >= limit;
        result->end = result->code == SIGXCPU || used_up ? SPAWN_OUT_OF_CPU : SPAWN_SIGNALLED;
    }
}

static struct spawn_result supervise(const struct launch *launch, pid_t child)
{
    const bool interactive = launch->request->interactive;
    struct sigaction on_interrupt;
    if (interactive)
        sigaction(SIGINT, &(struct sigaction){.sa_handler = SIG_IGN}, &on_interrupt);
    struct spawn_result result =
        capture(child, launch->pipes[PIPE_OUTPUT][0], launch->pipes[PIPE_RECORD][0], interactive);
    reap(launch, child, &result);
    if (interactive)
        sigaction(SIGINT, &on_interrupt, NULL);
    return result;
}

struct spawn_result spawn(const struct spawn_request *request)
{
    struct launch launch = {.request = request};
    struct spawn_result result = {.end = SPAWN_NOT_STARTED};
    janitor_start();
    build_environment(request, &launch.environment);
    strings_add_all(&launch.arguments, request->arguments);
    open_pipes(&launch);
    if (request->kind != SPAWN_TOOL)
        launch.cell = cell_prepare(request, &launch.arguments, &launch.environment);

    const pid_t child = launch.cell || request->kind == SPAWN_TOOL ? fork() : -1;
    if (child == 0)
        be_child(&launch);
    result.code = errno;
    close_pipes(&launch, 1);
    if (child > 0) {
        result = supervise(&launch, child);
    } else {
        result.output = text_copy("");
        result.record = text_copy("");
    }
    close_pipes(&launch, 0);
    if (launch.cell)
        cell_finish(launch.cell, result.output);
    strings_free(&launch.arguments);
    strings_free(&launch.environment);
    janitor_hold_if_ending();
    return result;
}

void spawn_result_free(struct spawn_result *result)
{
    free(result->output);
    free(result->record);
}

bool spawn_succeeded(const struct spawn_result *result)
{
    return result->end == SPAWN_EXITED && result->code == 0;
}

char *spawn_describe_end(const struct spawn_result *result)
{
    switch (result->end) {
    case SPAWN_EXITED:
        return text_format("exited with status %d", result->code);
    case SPAWN_SIGNALLED:
        return text_format("was ended by signal %d (%s)", result->code, strsignal(result->code));
    case SPAWN_OUT_OF_CPU:
        return text_copy("used up its processor time, as an endless loop would");
    case SPAWN_FLOODED:
        return text_format("flooded its output with over %d MiB", SPAWN_MAX_OUTPUT >> 20);
    case SPAWN_STALLED:
        return text_copy("stood still for minutes");
    case SPAWN_NOT_STARTED:
        break;
    }
    return text_format("could not be started: %s", strerror(result->code));
}
