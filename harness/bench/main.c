/* futexlab-bench TYPE MILLISECONDS NAME=FILE.so...: times those locks, glibc's and nsync's. */
#include "bench/status.h"
#include "bench/trial.h"

#include <err.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_LOCKS = 8,
    REPEATS = 5,
    MOST_THREADS = 256,
};

struct field {
    struct lock locks[MOST_LOCKS];
    bool retired[MOST_LOCKS]; /* it has misbehaved, and is measured no more */
    size_t count;
    uint32_t milliseconds;
};

static const struct workload {
    const char *title;
    uint32_t inside;
    uint32_t outside;
} workloads[] = {
    {"Nothing but locking and unlocking", 0, 0},
    {"A little work while holding the lock, and ten times as much between holds", 30, 300},
};

static uint32_t count_cores(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (uint32_t)CPU_COUNT(&cores) : 1;
}

static int by_time(const void *left, const void *right)
{
    const double difference =
        ((const struct figures *)left)->nanoseconds - ((const struct figures *)right)->nanoseconds;
    return (difference > 0) - (difference < 0);
}

/* The last of a lock's samples is the one that counted system calls. */
static void print_row(const struct lock *lock, uint32_t threads, struct figures *samples)
{
    qsort(samples, REPEATS, sizeof *samples, by_time);
    const struct figures *median = &samples[REPEATS / 2];

    printf("  %7u  %-10s %9.1f %9.1f %9.1f", threads, lock->name, median->nanoseconds,
           samples[0].nanoseconds, samples[REPEATS - 1].nanoseconds);
    if (samples[REPEATS].system_calls < 0)
        printf(" %13s", "-");
    else
        printf(" %13.4f", samples[REPEATS].system_calls);
    printf(" %10.4f\n", median->switches);
}

static void retire(struct field *field, size_t index, uint32_t threads, enum trial_end end)
{
    static const char *const causes[] = {
        [TRIAL_CRASHED] = "crashes",
        [TRIAL_HUNG] = "does not finish",
        [TRIAL_LOST_UPDATES] = "lets two threads in at once",
    };
    field->retired[index] = true;
    printf("  %7u  %-10s %s: grade it first\n", threads, field->locks[index].name, causes[end]);
}

/* The locks take turns, so that a change in the machine's mood falls on all of them. */
static void compare(struct field *field, const struct workload *workload, uint32_t threads)
{
    struct figures samples[MOST_LOCKS][REPEATS + 1];

    for (size_t repeat = 0; repeat <= REPEATS; repeat++) {
        for (size_t i = 0; i < field->count; i++) {
            if (field->retired[i])
                continue;
            fflush(stdout);
            samples[i][repeat] = trial_run(&(struct trial){
                .lock = &field->locks[i],
                .threads = threads,
                .work_inside = workload->inside,
                .work_outside = workload->outside,
                .milliseconds = field->milliseconds,
                .counts_calls = repeat == REPEATS,
            });
            if (samples[i][repeat].end != TRIAL_FINISHED)
                retire(field, i, threads, samples[i][repeat].end);
        }
    }
    for (size_t i = 0; i < field->count; i++)
        if (!field->retired[i])
            print_row(&field->locks[i], threads, samples[i]);
}

static void print_table(struct field *field, const struct workload *workload)
{
    const uint32_t cores = count_cores();
    const uint32_t counts[] = {1, 2, cores, 2 * cores, 4 * cores};
    uint32_t most = 0;

    printf("\n%s, on %u core%s\n", workload->title, cores, cores == 1 ? "" : "s");
    printf("  %7s  %-10s %9s %9s %9s %13s %10s\n", "threads", "lock", "ns", "fastest", "slowest",
           "system calls", "switches");
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) {
        const uint32_t threads = counts[i] < MOST_THREADS ? counts[i] : MOST_THREADS;
        if (threads > most) {
            compare(field, workload, threads);
            most = threads;
        }
    }
}

static _Noreturn void usage(void)
{
    errx(STATUS_USAGE, "usage: futexlab-bench TYPE MILLISECONDS NAME=FILE.so...");
}

int main(int argc, char **argv)
{
    static struct field field;

    if (argc < 4 || argc - 3 > MOST_LOCKS - 2 || strtol(argv[2], NULL, 10) < 1)
        usage();
    field.milliseconds = (uint32_t)strtol(argv[2], NULL, 10);
    for (int i = 3; i < argc; i++) {
        char *path = strchr(argv[i], '=');
        if (path == NULL)
            usage();
        *path++ = '\0';
        field.locks[field.count++] = lock_from_file(argv[i], path, argv[1]);
    }
    field.locks[field.count++] = lock_from_glibc();
    field.count += lock_from_nsync(&field.locks[field.count]);

    for (size_t i = 0; i < sizeof workloads / sizeof *workloads; i++)
        print_table(&field, &workloads[i]);
    return memchr(field.retired, true, field.count) ? STATUS_WRONG_LOCK : STATUS_PASSED;
}
