#include "batch/workers.h"

#include "batch/standing.h"
#include "batch/store.h"
#include "process/parallel.h"
#include "report/page.h"
#include "report/result.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* Apart from the statuses that fatal() and the sanitizers use. */
enum {
    WORKER_GRADED = 100,
    WORKER_UNCHANGED,
};

struct worker {
    pid_t process;
    const struct student *student;
};

struct tally {
    size_t done;
    size_t unchanged;
    size_t total;
    time_t started;
};

static pid_t start_worker(const struct marking *marking, const struct student *student)
{
    pid_t parent = getpid();
    fflush(NULL);
    pid_t process = fork();
    if (process != 0)
        return process;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(EXIT_BROKEN);
    exit(mark_student(marking, student) ? WORKER_GRADED : WORKER_UNCHANGED);
}

static void log_student(const struct marking *marking, const struct tally *tally,
                        const struct student *student, bool unchanged)
{
    json_t *result = store_read_result(marking->output, student->key);
    OWNED_STRINGS struct strings reasons = {0};
    const bool scored = standing_of(result, &reasons) != STANDING_ERROR;
    OWNED char *score = scored ? result_score(result) : text_copy("no score");
    fprintf(stderr, "[%zu/%zu] %s: %s%s\n", tally->done, tally->total, student->key, score,
            unchanged ? " (unchanged)" : "");
    json_decref(result);
}

static void show_progress(const struct tally *tally)
{
    fputs("\r\033[K", stderr);
    size_t graded = tally->done - tally->unchanged, left = tally->total - tally->done;
    if (left > 0)
        fprintf(stderr, "%zu of %zu students", tally->done, tally->total);
    if (left > 0 && graded > 0) {
        size_t seconds = (size_t)(time(NULL) - tally->started) * left / graded;
        fprintf(stderr, ", about %zu:%02zu to go", seconds / 60, seconds % 60);
    }
}

static void finish(const struct marking *marking, struct tally *tally,
                   const struct student *student, int status)
{
    int code = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    if (code != WORKER_GRADED && code != WORKER_UNCHANGED) {
        OWNED char *cause = code < 0 ? text_format("was ended by signal %d", WTERMSIG(status))
                                     : text_format("stopped with status %d", code);
        complain("%s: the grader %s", student->key, cause);
        mark_failure(marking, student, cause);
    }
    tally->done++;
    tally->unchanged += code == WORKER_UNCHANGED;
    if (page_is_terminal(stderr))
        show_progress(tally);
    else
        log_student(marking, tally, student, code == WORKER_UNCHANGED);
}

/* Takes a worker that has ended out of the first `running`, and returns its student. */
static const struct student *await_any(struct worker *workers, size_t running, int *status)
{
    for (;;) {
        pid_t process = wait(status);
        if (process < 0 && errno != EINTR)
            fatal(EXIT_BROKEN, "cannot wait for a worker: %s", strerror(errno));
        for (size_t i = 0; i < running; i++) {
            const struct student *student = workers[i].student;
            if (workers[i].process == process) {
                workers[i] = workers[running - 1];
                return student;
            }
        }
    }
}

size_t workers_mark(const struct marking *marking, const struct student *students, size_t count)
{
    size_t jobs = jobs_or_default(marking->request.jobs);
    struct marking shared = *marking;
    shared.request.jobs = count > 0 && count < jobs ? (unsigned)(jobs / count) : 1;

    struct worker *workers = allocate(jobs, sizeof *workers);
    struct tally tally = {.total = count, .started = time(NULL)};
    for (size_t next = 0, running = 0; tally.done < count;) {
        pid_t process = next < count && running < jobs ? start_worker(&shared, &students[next]) : 0;
        if (process > 0) {
            workers[running++] = (struct worker){process, &students[next++]};
            continue;
        }
        if (running == 0)
            fatal(EXIT_BROKEN, "cannot start a process: %s", strerror(errno));
        int status;
        const struct student *student = await_any(workers, running--, &status);
        finish(marking, &tally, student, status);
    }
    free(workers);
    return tally.unchanged;
}
