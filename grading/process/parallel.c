#include "process/parallel.h"

#include "util/files.h"

#include <limits.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char *read_setting(const char *folder, const char *name)
{
    OWNED char *path = text_format("%s/%s", folder, name);
    char *text = file_read(path, BUFSIZ, NULL);
    return text ? text : text_copy("");
}

/* "max 100000" and "-1" mean no quota. */
static long cores_of_quota(const char *quota_and_period)
{
    char *rest = NULL;
    const long quota = strtol(quota_and_period, &rest, 10);
    const long period = strtol(rest, NULL, 10);
    return quota > 0 && period > 0 ? (quota + period - 1) / period : LONG_MAX;
}

static long least(long left, long right)
{
    return left < right ? left : right;
}

static long cores_of_cgroup(void)
{
    OWNED char *quota = read_setting("/sys/fs/cgroup/cpu", "cpu.cfs_quota_us");
    OWNED char *period = read_setting("/sys/fs/cgroup/cpu", "cpu.cfs_period_us");
    text_extend(&quota, " %s", period);
    long cores = cores_of_quota(quota);

    OWNED char *groups = read_setting("/proc/self", "cgroup");
    const char *unified = strstr(groups, "0::/");
    const char *group = unified ? unified + strlen("0::") : "";
    OWNED char *folder = text_format("/sys/fs/cgroup%.*s", (int)strcspn(group, "\n"), group);
    for (; path_below(folder, "/sys/fs/cgroup"); *strrchr(folder, '/') = '\0') {
        OWNED char *limit = read_setting(folder, "cpu.max");
        cores = least(cores, cores_of_quota(limit));
    }
    return cores;
}

static unsigned usable_cores(void)
{
    cpu_set_t mask;
    const long allowed = sched_getaffinity(0, sizeof mask, &mask) == 0
                             ? CPU_COUNT(&mask)
                             : sysconf(_SC_NPROCESSORS_ONLN);
    const long cores = least(allowed, cores_of_cgroup());
    return cores > 1 ? (unsigned)cores : 1;
}

/* A test on the real kernel sleeps for about half of its time. */
unsigned jobs_or_default(unsigned jobs)
{
    return jobs ? jobs : usable_cores() * 3 / 2;
}

struct queue {
    atomic_size_t next;
    size_t count;
    void (*work)(size_t index, void *context);
    void *context;
};

static void *drain(void *argument)
{
    struct queue *queue = argument;
    for (size_t index = queue->next++; index < queue->count; index = queue->next++)
        queue->work(index, queue->context);
    return NULL;
}

void parallel_for(size_t count, unsigned jobs, void (*work)(size_t index, void *context),
                  void *context)
{
    struct queue queue = {.count = count, .work = work, .context = context};
    const size_t workers = (size_t)least((long)count, jobs_or_default(jobs));
    pthread_t *threads = allocate(workers, sizeof *threads);
    size_t started = 0;
    while (started + 1 < workers && pthread_create(&threads[started], NULL, drain, &queue) == 0)
        started++;
    drain(&queue);
    while (started > 0)
        pthread_join(threads[--started], NULL);
    free(threads);
}
