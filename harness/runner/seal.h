/* Keeps the solution from reaching the kernel except through the hooks. */
#ifndef HARNESS_RUNNER_SEAL_H
#define HARNESS_RUNNER_SEAL_H

/*
 * From now on a system call instruction within the loaded solution raises SIGSYS, in this thread
 * and all that it starts. Does nothing where there is no seccomp.
 */
void seal_solution(void);

#endif
