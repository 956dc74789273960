/* What /proc says of a thread. Both files are readable by any user, without ptrace. */
#ifndef HARNESS_STRESS_PROCFS_H
#define HARNESS_STRESS_PROCFS_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

enum thread_state {
    THREAD_UNKNOWN, /* could not be read */
    THREAD_BUSY,    /* running, ready to run, or waiting for a disk */
    THREAD_SLEEPING,
    THREAD_STOPPED,
    THREAD_GONE,
};

struct thread_status {
    enum thread_state state;
    uint64_t switches;        /* how often it has left the processor */
    uint64_t pending_signals; /* bit n - 1 for signal n, its own and its process's */
};

struct thread_status procfs_status(pid_t process, pid_t thread);

/* Nanoseconds on a processor, in steps of a clock tick. 0 if unknown. */
int64_t procfs_processor_time(pid_t process, pid_t thread);

/* Whether /proc is there, and numbers threads as this process does. */
bool procfs_is_usable(void);

#endif
