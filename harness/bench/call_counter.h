/*
 * Counts the system calls that a lock can make, glibc's inline ones too, with no privilege: seccomp
 * turns each into a signal, whose handler counts it and makes it. That is slow, so time it apart.
 */
#ifndef HARNESS_BENCH_CALL_COUNTER_H
#define HARNESS_BENCH_CALL_COUNTER_H

#include <stdbool.h>
#include <stdint.h>

/* For the rest of the calling thread's life. False if the kernel or processor forbids it. */
bool call_counter_start(void);

uint64_t call_counter_read(void);

#endif
