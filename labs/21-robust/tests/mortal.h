/* Taking and releasing locks among tasks that may be killed, with each result checked. */
#ifndef MORTAL_H
#define MORTAL_H

#include <futexlab/kunit.h>
#include <futexlab/scenario.h>

enum {
    MOST_LOCKS = 3
};

struct lock_record {
    struct section section;
    _Atomic uint32_t holder;   /* its index plus one, between the two calls; else 0 */
    _Atomic uint32_t involved; /* a bit per task, from calling lock until unlock returns */
    struct tally reports;      /* of EOWNERDEAD */
};

struct mortal_books {
    uint32_t lock_count;
    struct lock_record locks[MOST_LOCKS];
};

/*
 * Runs the scenario, and then takes each lock twice. Left unset, the tasks are processes, one of
 * them may die, and there is one lock.
 */
void mortal_assert(struct kunit *test, struct scenario scenario);

void mortal_create_locks(struct mortal_books *books, uint32_t count);
void mortal_enter(struct mortal_books *books, uint32_t slot);
void mortal_leave(struct mortal_books *books, uint32_t slot);

#endif
