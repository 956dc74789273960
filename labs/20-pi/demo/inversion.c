/*
 * Priority inversion on one processor. A low-priority thread holds a lock, a high-priority thread
 * wants it, and a thread between them, which has no use for the lock, keeps the processor busy.
 */
#include "../pi.h"

#include <errno.h>
#include <futexlab/todo.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum priority {
    LOW = 1,
    MEDIUM,
    HIGH
};
enum {
    HOLD_MS = 10,
    HOG_MS = 200,
    GIVE_UP_SECONDS = 5
};

struct trial {
    void (*lock)(void *lock);
    void (*unlock)(void *lock);
    void *object;
    sem_t held;
};

void futexlab_todo(void)
{
    puts("Your lock is not written yet. Fill in pi.c, and run this again.");
    exit(EXIT_SUCCESS);
}

static void require(int error, const char *what)
{
    if (error == 0)
        return;
    fprintf(stderr, "The demo cannot %s: %s.\n", what, strerror(error));
    if (error == EPERM)
        fputs("It needs real-time priorities, which this account or container is refused.\n"
              "Try it with sudo, or in a container started with --ulimit rtprio=3.\n"
              "Grading needs no such privilege.\n",
              stderr);
    exit(EXIT_FAILURE);
}

static double milliseconds(clockid_t clock)
{
    struct timespec now;

    clock_gettime(clock, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

/* Counts processor time, so the work stands still while the thread is preempted. */
static void work_for(double duration)
{
    const double end = milliseconds(CLOCK_THREAD_CPUTIME_ID) + duration;

    while (milliseconds(CLOCK_THREAD_CPUTIME_ID) < end)
        continue;
}

static void *hold_briefly(void *argument)
{
    struct trial *trial = argument;

    trial->lock(trial->object);
    sem_post(&trial->held);
    work_for(HOLD_MS);
    trial->unlock(trial->object);
    return NULL;
}

static void *hog_processor(void *unused)
{
    work_for(HOG_MS);
    return unused;
}

static pthread_t start(void *(*body)(void *), void *argument, enum priority priority)
{
    pthread_t thread;

    /* It begins at our priority, and cannot run until we block: FIFO threads are not sliced. */
    require(pthread_create(&thread, NULL, body, argument), "start a thread");
    require(pthread_setschedprio(thread, (int)priority), "set a thread's priority");
    return thread;
}

/* The caller is the high-priority thread. */
static void run_trial(const char *name, struct trial *trial)
{
    sem_init(&trial->held, 0, 0);
    const pthread_t low = start(hold_briefly, trial, LOW);
    sem_wait(&trial->held);
    const pthread_t medium = start(hog_processor, NULL, MEDIUM);

    const double begun = milliseconds(CLOCK_MONOTONIC);
    trial->lock(trial->object);
    const double waited = milliseconds(CLOCK_MONOTONIC) - begun;
    trial->unlock(trial->object);

    pthread_join(low, NULL);
    pthread_join(medium, NULL);
    sem_destroy(&trial->held);
    printf("%-14s High waited %3.0f ms: %s\n", name, waited,
           waited < HOG_MS ? "Low ran on High's priority" : "inversion, Medium ran first");
}

static void become_high_on_one_processor(void)
{
    const struct sched_param parameters = {.sched_priority = HIGH};
    cpu_set_t processors;

    CPU_ZERO(&processors);
    CPU_SET(sched_getcpu(), &processors);
    require(sched_setaffinity(0, sizeof processors, &processors) == 0 ? 0 : errno,
            "keep to one processor");
    require(pthread_setschedparam(pthread_self(), SCHED_FIFO, &parameters), "use SCHED_FIFO");
}

static void lock_plain(void *lock)
{
    pthread_mutex_lock(lock);
}

static void unlock_plain(void *lock)
{
    pthread_mutex_unlock(lock);
}

static void lock_yours(void *lock)
{
    mutex_lock(lock);
}

static void unlock_yours(void *lock)
{
    mutex_unlock(lock);
}

int main(void)
{
    enum {
        ALIGNMENT = 128
    };
    pthread_mutex_t plain = PTHREAD_MUTEX_INITIALIZER;
    void *yours = NULL;

    alarm(GIVE_UP_SECONDS); /* a lock that spins at this priority would never let Low run */
    become_high_on_one_processor();
    printf("Low holds the lock for %d ms of work. Medium has %d ms of work and takes no lock.\n",
           HOLD_MS, HOG_MS);
    run_trial("A plain mutex:",
              &(struct trial){.lock = lock_plain, .unlock = unlock_plain, .object = &plain});

    require(posix_memalign(&yours, ALIGNMENT, mutex_size), "allocate your lock");
    mutex_init(yours);
    run_trial("Your lock:",
              &(struct trial){.lock = lock_yours, .unlock = unlock_yours, .object = yours});
    free(yours);
    return EXIT_SUCCESS;
}
