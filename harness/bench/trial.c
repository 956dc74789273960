#include "bench/trial.h"

#include "bench/call_counter.h"
#include "bench/status.h"
#include "core/nanoseconds.h"

#include <err.h>
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    APART = 128, /* bytes: processors fetch cache lines in pairs */
    SECONDS_TO_FINISH = 3,
};

/* Each trial is a fresh process, so these start as zero. */
static struct {
    _Alignas(APART) const struct trial *trial;
    void *object;
    pthread_barrier_t ready;
    _Atomic bool stop;

    _Alignas(APART) volatile uint64_t guarded;

    _Alignas(APART) _Atomic uint64_t operations;
    _Atomic uint64_t system_calls;
    _Atomic uint64_t switches;
    _Atomic bool uncounted;
} shared;

static int64_t now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return timespec_to_nanoseconds(&time);
}

static uint64_t own_switches(void)
{
    struct rusage usage;
    getrusage(RUSAGE_THREAD, &usage);
    return (uint64_t)(usage.ru_nvcsw + usage.ru_nivcsw);
}

static void work(uint32_t steps)
{
    uint64_t value = steps;
    for (uint32_t step = 0; step < steps; step++) {
        value *= value;
        __asm__ volatile("" : "+r"(value));
    }
}

/* Even a lone worker is a second thread: until there is one, glibc skips the atomic instruction. */
static void *take_turns(void *unused)
{
    const struct trial trial = *shared.trial;
    const struct lock lock = *trial.lock;
    void *object = shared.object;
    uint64_t operations = 0;

    pthread_barrier_wait(&shared.ready);
    if (!trial.counts_calls || !call_counter_start())
        shared.uncounted = true;
    const uint64_t switches = own_switches();
    do {
        lock.lock(object);
        const uint64_t seen = shared.guarded;
        work(trial.work_inside);
        shared.guarded = seen + 1;
        lock.unlock(object);
        work(trial.work_outside);
        operations++;
    } while (!atomic_load_explicit(&shared.stop, memory_order_relaxed));

    shared.switches += own_switches() - switches;
    shared.system_calls += call_counter_read();
    shared.operations += operations;
    return unused;
}

static pthread_t *start_threads(const struct trial *trial)
{
    pthread_t *threads = calloc(trial->threads, sizeof *threads);
    const size_t size = (trial->lock->size / APART + 1) * APART;

    shared.trial = trial;
    shared.object = aligned_alloc(APART, size);
    if (threads == NULL || shared.object == NULL)
        err(STATUS_BROKEN, "cannot allocate the lock");
    trial->lock->init(memset(shared.object, 0, size));
    pthread_barrier_init(&shared.ready, NULL, trial->threads + 1);
    for (uint32_t i = 0; i < trial->threads; i++) {
        errno = pthread_create(&threads[i], NULL, take_turns, NULL);
        if (errno != 0)
            err(STATUS_BROKEN, "cannot start a thread");
    }
    return threads;
}

static struct figures measure(const struct trial *trial)
{
    const int64_t length = trial->milliseconds * (NANOSECONDS_PER_SECOND / 1000);
    const struct timespec duration = timespec_from_nanoseconds(length);

    alarm((unsigned)duration.tv_sec + 1 + SECONDS_TO_FINISH);
    pthread_t *threads = start_threads(trial);
    const int64_t began = now();
    pthread_barrier_wait(&shared.ready);
    nanosleep(&duration, NULL);
    shared.stop = true;
    for (uint32_t i = 0; i < trial->threads; i++)
        pthread_join(threads[i], NULL);
    const int64_t elapsed = now() - began;
    free(threads);

    const double operations = (double)shared.operations;
    return (struct figures){
        .end = shared.guarded == shared.operations ? TRIAL_FINISHED : TRIAL_LOST_UPDATES,
        .nanoseconds = (double)elapsed / operations,
        .switches = (double)shared.switches / operations,
        .system_calls = shared.uncounted ? -1 : (double)shared.system_calls / operations,
    };
}

struct figures trial_run(const struct trial *trial)
{
    struct figures *result =
        mmap(NULL, sizeof *result, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    const pid_t child = result != MAP_FAILED ? fork() : -1;
    int status = 0;

    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        setrlimit(RLIMIT_CORE, &(struct rlimit){0});
        if (freopen("/dev/null", "w", stdout) != NULL)
            *result = measure(trial);
        exit(STATUS_PASSED);
    }
    if (child < 0 || waitpid(child, &status, 0) < 0)
        err(STATUS_BROKEN, "cannot start a process");
    if (WIFEXITED(status) && WEXITSTATUS(status) == STATUS_BROKEN)
        exit(STATUS_BROKEN);

    struct figures figures = *result;
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM)
        figures.end = TRIAL_HUNG;
    munmap(result, sizeof *result);
    return figures;
}
