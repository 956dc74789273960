#include "confine/resources.h"

#include "process/parallel.h"
#include "util/files.h"

#include <ctype.h>
#include <fcntl.h>
#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>

#define MIB(count) ((rlim_t)(count) << 20)

enum {
    MAX_ADDRESS_SPACE_MIB = 4096, /* reserved counts too, as for malloc's arenas */
    MAX_STACK_MIB = 64,           /* what gcc asks for */
    USUAL_STACK_MIB = 8,
    MAX_DESCRIPTORS = 256,
    MAX_TASKS = 128,
    ROOM_FOR_OTHER_TASKS = 1024,
    LINKS_OF_EMPTY_FOLDER = 2,
};

static rlim_t shared_task_limit;

/* The kernel's limit is on all of a user's threads, so it must leave room for those that exist. */
static void find_shared_task_limit(void)
{
    OWNED_STRINGS struct strings names = {0};
    struct stat status;

    shared_task_limit = ROOM_FOR_OTHER_TASKS + (rlim_t)MAX_TASKS * jobs_or_default(0);
    folder_list("/proc", &names);
    for (size_t i = 0; i < names.count; i++) {
        OWNED char *threads = text_format("/proc/%s/task", names.items[i]);
        if (isdigit((unsigned char)*names.items[i]) && stat(threads, &status) == 0 &&
            status.st_uid == getuid() && status.st_nlink > LINKS_OF_EMPTY_FOLDER)
            shared_task_limit += status.st_nlink - LINKS_OF_EMPTY_FOLDER;
    }
}

struct resources resources_for(bool own_user)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;

    if (own_user)
        return (struct resources){MAX_TASKS};
    pthread_once(&once, find_shared_task_limit);
    return (struct resources){shared_task_limit};
}

static void lower(int resource, rlim_t soft, rlim_t hard)
{
    struct rlimit limit;

    if (getrlimit(resource, &limit) != 0)
        return;
    limit.rlim_max = hard < limit.rlim_max ? hard : limit.rlim_max;
    limit.rlim_cur = soft < limit.rlim_max ? soft : limit.rlim_max;
    setrlimit(resource, &limit);
}

void volunteer_for_oom_kill(void)
{
    static const char most[] = "1000";
    const int file = open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC);

    if (file >= 0) {
        (void)!write(file, most, sizeof most - 1);
        close(file);
    }
}

void resources_apply(const struct resources *resources)
{
    lower(RLIMIT_CORE, 0, 0);
    lower(RLIMIT_FSIZE, MIB(JOB_MAX_FILE_MIB), MIB(JOB_MAX_FILE_MIB));
    lower(RLIMIT_NOFILE, MAX_DESCRIPTORS, MAX_DESCRIPTORS);
    lower(RLIMIT_NPROC, resources->tasks, resources->tasks);
    lower(RLIMIT_STACK, MIB(USUAL_STACK_MIB), MIB(MAX_STACK_MIB));
    lower(RLIMIT_DATA, MIB(JOB_MAX_DATA_MIB), MIB(JOB_MAX_DATA_MIB));
    lower(RLIMIT_AS, MIB(MAX_ADDRESS_SPACE_MIB), MIB(MAX_ADDRESS_SPACE_MIB));
}
