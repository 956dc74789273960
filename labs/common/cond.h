/*
 * The test cases that the condition-variable labs share. A lab defines `cond_subject`, and
 * `lock_subject` for the mutex.
 */
#ifndef LABS_COMMON_COND_H
#define LABS_COMMON_COND_H

#include "lock.h"

struct cond;

struct cond_subject {
    const size_t *size;
    void (*init)(struct cond *cond);
    void (*wait)(struct cond *cond, struct mutex *mutex);
    void (*signal)(struct cond *cond);
    void (*broadcast)(struct cond *cond);
};

extern const struct cond_subject cond_subject;

#define COND_CALLS                                                                   \
    .size = &cond_size, .init = cond_init, .wait = cond_wait, .signal = cond_signal, \
    .broadcast = cond_broadcast

/* For lock_subject. The mutex was the matter of earlier labs, and gets a shorter search here. */
enum {
    COND_MUTEX_BUDGET = 15000
};

/* ---- Safety cases ---- */

void mutex_is_a_lock(struct kunit *test);
void signal_wakes_a_waiter(struct kunit *test);
void broadcast_wakes_everyone(struct kunit *test);
void later_waiter_steals_nothing(struct kunit *test);
void signals_may_race(struct kunit *test);
void waiters_survive_bad_luck(struct kunit *test);
void conds_are_independent(struct kunit *test);

/* ---- Efficiency case ---- */

void mutex_is_cheap(struct kunit *test);

/* ---- Parts for a lab's own scenarios ---- */

enum {
    COND_COUNT = 2
};

struct cond_books {
    struct section sections[COND_COUNT]; /* one for each mutex */
    struct datum items[COND_COUNT];      /* what the waiters on each condition wait for */
    struct tally produced;               /* times that a producer has added items */
    struct tally served;                 /* consumers that have finished */
    bool separate_mutexes;
};

/* A role's argument is a set of these. With none, it signals once while it holds the mutex. */
enum cond_manner {
    COND_BROADCAST = 1 << 0,  /* with an item for every task */
    COND_UNLOCKED = 1 << 1,   /* just after unlocking */
    COND_WHEN_QUIET = 1 << 2, /* once all the others sleep */
    COND_LONG_HOLD = 1 << 3,  /* and keeps the mutex until all the others sleep again */
    COND_TWICE = 1 << 4,
    COND_SECOND = 1 << 5, /* on the second condition variable */
};

/* Runs the scenario. Left unset, the books are a struct cond_books and the setup cond_setup(). */
void cond_assert(struct kunit *test, struct scenario scenario);

void cond_setup(void *books);       /* one mutex and one condition variable */
void cond_setup_pair(void *shared); /* two condition variables, and one mutex or two */

struct cond *cond_for(uint32_t manner);

void cond_enter(struct cond_books *books, uint32_t manner); /* locks, and enters the section */
void cond_leave(struct cond_books *books, uint32_t manner);

/* Waits, inside the section, until there are at least this many items. */
void cond_await_items(struct cond_books *books, uint32_t manner, uint32_t at_least);

/* Leaves the section, with a signal or broadcast before or after. */
void cond_leave_and_notify(struct cond_books *books, uint32_t manner);

/* Roles. */
void cond_consume(void *shared, uint32_t manner); /* waits for an item and takes it */
void cond_queue_up(void *books, uint32_t manner); /* the same, once the task before it sleeps */
void cond_produce(void *shared, uint32_t manner); /* adds an item and says so */
void cond_notify(void *books, uint32_t manner);   /* has no news, and never takes the mutex */

#endif
