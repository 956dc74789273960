/*
 * The scenario's processes. Each lasts for many runs; its first thread, the host, takes orders and
 * starts a new thread for each task of each run. None outlives the supervisor.
 */
#ifndef HARNESS_STRESS_HOST_H
#define HARNESS_STRESS_HOST_H

#include "stress/control.h"

enum order {
    ORDER_START_MAIN = 1 << 0,
    ORDER_START_TASKS = 1 << 1,
    ORDER_JOIN = 1 << 2,
    ORDER_NUDGE = 1 << 3, /* signal each sleeper */
    ORDER_EXIT = 1 << 4,
};

/* Returns false, with errno set and nothing left running, if a fork fails. */
bool hosts_start(void);
void hosts_stop(void);

void host_order(uint32_t process, enum order order);
void hosts_order(enum order order);

/* By a task whose state says that it has ended. */
void host_task_ended(void);

/* If a process has ended by itself, says how. */
bool hosts_lost(char reason[FINDING_TEXT_SIZE]);

#endif
