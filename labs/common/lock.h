/*
 * The test cases that the lock labs share. A lab defines `lock_subject`, and lists the cases for
 * the promises that its contract makes.
 */
#ifndef LABS_COMMON_LOCK_H
#define LABS_COMMON_LOCK_H

#include <futexlab/kunit.h>
#include <futexlab/scenario.h>

struct mutex;

struct lock_subject {
    const size_t *size;
    void (*init)(struct mutex *mutex);
    void (*lock)(struct mutex *mutex);
    void (*unlock)(struct mutex *mutex);

    /* These apply to every scenario that goes through lock_assert(). */
    enum placement placement; /* replaces PLACE_THREADS */
    enum kernel_feature needs;
    bool may_spin;
    bool may_livelock;
    uint32_t step_budget; /* where a scenario sets none; 0 for the family's default */
};

extern const struct lock_subject lock_subject;

/* For the usual names: `const struct lock_subject lock_subject = {LOCK_MUTEX_CALLS};` */
#define LOCK_MUTEX_CALLS \
    .size = &mutex_size, .init = mutex_init, .lock = mutex_lock, .unlock = mutex_unlock

/* ---- Safety cases for every lock ---- */

void two_take_turns(struct kunit *test);
void three_take_turns(struct kunit *test);
void survives_bad_luck(struct kunit *test); /* interruptions, weak failures and stale values */
void locks_are_independent(struct kunit *test);

/* ---- Safety cases for promises that only some locks make ---- */

void works_between_processes(struct kunit *test);
void next_holder_may_free(struct kunit *test);

/* ---- Efficiency cases ---- */

void no_system_call_uncontended(struct kunit *test);
void unlock_wakes_at_most_one(struct kunit *test);

/* ---- Parts for a lab's own scenarios ---- */

enum lock_phase {
    LOCK_OUTSIDE,
    LOCK_LOCKING,
    LOCK_UNLOCKING,
};

struct lock_call {
    uint32_t phase; /* enum lock_phase */
    uint32_t count; /* for an observer to use; zeroed when the phase changes */
};

/* A scenario that needs more puts this first in books of its own. */
struct lock_books {
    struct section section;
    struct tally entries; /* by lock_hold_until_quiet() */
    struct lock_call calls[SCENARIO_MAX_TASKS + 1];
};

/*
 * Runs the scenario on the subject. Left unset, the books are a struct lock_books, and the setup
 * and finish are lock_setup() and lock_finish().
 */
void lock_assert(struct kunit *test, struct scenario scenario);

void lock_setup(void *books);  /* creates the lock in slot 0 */
void lock_finish(void *books); /* checks that it can still be taken */

/* The call that the running task is in. */
struct lock_call *lock_current_call(void *books);

/* For observers of a task that has the lock to itself. */
void lock_forbid_system_call(const struct operation *operation);

void lock_enter(struct lock_books *books); /* locks, and enters the section */
void lock_leave(struct lock_books *books); /* leaves the section, and unlocks */

/* Roles, which take the lock `rounds` times. */
void lock_take_turns(void *books, uint32_t rounds);
void lock_hold_until_quiet(void *shared, uint32_t rounds); /* until all others sleep or end */
void lock_arrive_late(void *shared, uint32_t rounds);      /* once the role above holds it */

#endif
