/* The semaphore's calls, each checked against what a plain counter would do. */
#ifndef SEMA_CALLS_H
#define SEMA_CALLS_H

#include <futexlab/history.h>

struct books {
    struct history history;
    struct section section;
    struct datum messages[SCENARIO_MAX_TASKS];
    struct gate finished[SCENARIO_MAX_TASKS];
    struct tally alone;    /* 1 once no two calls can overlap any more */
    struct tally forgiven; /* system calls that may still be made then */
};

/* Each creates the semaphore in slot 0. */
void setup_with(struct books *books, uint32_t permits);
void setup_empty(void *books);
void setup_one(void *books);
void setup_two(void *books);

void checked_up(struct books *books);
void checked_down(struct books *books);
bool checked_trydown(struct books *books);

/* Roles. Each repeats its call `times` times. */
void ups(void *books, uint32_t times);
void downs(void *books, uint32_t times);
void tries(void *books, uint32_t times);

/* A role: whenever all is quiet, checks that the sleepers are right to sleep, and adds a permit. */
void frees_the_rest(void *books, uint32_t unused);

#endif
