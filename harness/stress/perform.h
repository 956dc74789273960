/* Carries out the running task's operations for real. */
#ifndef HARNESS_STRESS_PERFORM_H
#define HARNESS_STRESS_PERFORM_H

#include "stress/control.h"

/* In each process before each run: makes this the active engine. */
void perform_prepare(void);

/* The operation with the memory order that was asked for. A CAS fails if `doomed`. */
struct effect atomics_execute(const struct operation *operation, bool doomed);
void atomics_fence(memory_order order);

/* Each returns the call's value, or minus the errno. */
int64_t kernel_sleep(const struct operation *operation);
int64_t kernel_nap(const struct operation *operation);
int64_t kernel_call(const struct operation *operation);

/* The raw futex or futex_waitv call, with this in place of the operation's own time-out. */
int64_t kernel_futex(const struct operation *operation, const struct timespec *timeout);

/* task_account(), with the books locked if there is an observer. */
void perform_account(const struct operation *operation, const struct effect *effect);

/* Where to write the operation in the journal; 0 while a spin would only flood it. */
uint64_t perform_reserve_entry(void);
void perform_record(uint64_t number, enum entry_kind kind, const struct operation *operation,
                    const struct effect *effect);

#endif
