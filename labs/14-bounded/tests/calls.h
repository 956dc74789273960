/* The semaphore's calls, each checked against what two plain counters would do. */
#ifndef BOUNDED_CALLS_H
#define BOUNDED_CALLS_H

#include <futexlab/history.h>

struct books {
    struct history history;
    struct section section;
    struct datum messages[SCENARIO_MAX_TASKS];
    struct gate passed;
    struct tally grown;
};

/* Creates the semaphore in slot 0. */
void setup_with(struct books *books, uint32_t initial, uint32_t max);

void checked_acquire(struct books *books);
void checked_release(struct books *books);
bool checked_grow(struct books *books);
void checked_forget(struct books *books);

/* Roles. Each repeats its calls `times` times. */
void keeps(void *books, uint32_t times);   /* acquires */
void borrows(void *books, uint32_t times); /* acquires and releases */
void spends(void *books, uint32_t times);  /* acquires and forgets */
void grows(void *books, uint32_t times);

/*
 * A role: whenever all is quiet, checks that the sleepers are right to sleep, and makes a permit
 * free. If there is no room to grow, it releases one that a task which has ended left behind.
 */
void frees_the_rest(void *books, uint32_t unused);

/* A role: frees the rest, then grows `times` times, which shows how much room was left. */
void audits(void *books, uint32_t times);

#endif
