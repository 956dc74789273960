/*
 * The janitor is a small process that outlives the grader just long enough to kill its children
 * and remove its folders, whether it exits, is interrupted or is killed.
 *
 * It handles SIGINT, SIGTERM and SIGHUP unless the program already does. A program with its own
 * handler just exits. Threads and forked workers share the first process's janitor.
 */
#ifndef GRADING_JANITOR_H
#define GRADING_JANITOR_H

#include <stdbool.h>
#include <sys/types.h>

/* Starts the janitor, if it has not started. */
void janitor_start(void);

/* Starts it too. The folder below TMPDIR that it removes, by its real path. */
const char *janitor_folder(void);

/* Has a process group killed at the end. Safe after fork(). False if the end has come. */
bool janitor_watch(pid_t group);
void janitor_forget(pid_t group);

/* Waits for the end if a signal is ending the program, so that no killed test is reported. */
void janitor_hold_if_ending(void);

/* Closes every descriptor from `first` up. Safe after fork(). */
void close_descriptors_from(int first);

#endif
