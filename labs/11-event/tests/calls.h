/* The event's calls, each checked against what one event, used by one task at a time, would do. */
#ifndef EVENT_CALLS_H
#define EVENT_CALLS_H

#include <futexlab/history.h>

struct books {
    struct history history;
    struct datum message;
    struct gate unset_again;
    struct tally stage;
    bool slept_through_set[SCENARIO_MAX_TASKS]; /* cleared when that wait returns */
};

/* Each creates the event in slot 0. */
void setup_manual(void *books);
void setup_auto(void *books);

void checked_set(struct books *books);
void checked_reset(struct books *books);
void checked_wait(struct books *books);

/* Roles. Each repeats its call `times` times. */
void sets(void *books, uint32_t times);
void resets(void *books, uint32_t times);
void waits(void *books, uint32_t times);

/* A role: whenever all is quiet, checks that the sleepers are right to sleep, and sets. */
void frees_the_rest(void *books, uint32_t unused);

#endif
