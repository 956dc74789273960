/* Inheritance is the kernel's work, so it is enough to check what the kernel is told. */
#include "lock.h"
#include "pi.h"

#include <linux/futex.h>

const struct lock_subject lock_subject = {LOCK_MUTEX_CALLS, .needs = KERNEL_PI};

struct waiter {
    _Atomic bool in_lock_pi; /* its latest operation */
    _Atomic uint32_t offset; /* of that call's word in the lock */
};

struct pi_books {
    struct lock_books lock;
    struct waiter waiters[SCENARIO_MAX_TASKS];
};

static void note_waits(void *shared, const struct operation *operation, const struct effect *effect)
{
    struct waiter *waiter = &((struct pi_books *)shared)->waiters[task_index()];
    const uintptr_t offset = (uintptr_t)operation->address - (uintptr_t)object_at(0);
    const bool in_lock_pi = operation->kind == OP_LOCK_PI && offset < mutex_size;

    (void)effect;
    waiter->offset = in_lock_pi ? (uint32_t)offset : 0;
    waiter->in_lock_pi = in_lock_pi;
}

static void check_waiter(const struct waiter *waiter, const char *name)
{
    SCENARIO_CHECK(waiter->in_lock_pi, FINDING_RULE,
                   "%s does not sleep in FUTEX_LOCK_PI on the lock, so its priority cannot pass "
                   "to the holder, %s.",
                   name, task_name());

    _Atomic uint32_t *word = (void *)((char *)object_at(0) + waiter->offset);
    const uint32_t named = word_load(word, memory_order_relaxed) & FUTEX_TID_MASK;

    SCENARIO_CHECK(named == task_thread_id(), FINDING_RULE,
                   "%s holds the lock and is thread %u, but the word on which %s sleeps names "
                   "thread %u.",
                   task_name(), task_thread_id(), name, named);
}

static void hold_and_check_waiters(void *shared, uint32_t rounds)
{
    struct pi_books *books = shared;

    for (uint32_t round = 0; round < rounds; round++) {
        lock_enter(&books->lock);
        await_quiet();
        for (uint32_t task = 0; task < SCENARIO_MAX_TASKS; task++)
            if (books->lock.calls[task].phase == LOCK_LOCKING)
                check_waiter(&books->waiters[task], task_name_of(task));
        lock_leave(&books->lock);
    }
}

static void kernel_knows_the_holder(struct kunit *test)
{
    const struct scenario two = {
        .title = "two threads hold the lock in turn while the other waits",
        .books_size = sizeof(struct pi_books),
        .roles = {{hold_and_check_waiters, 2}, {hold_and_check_waiters, 2}},
        .observe = note_waits,
    };
    const struct scenario three = {
        .title = "two threads and another process queue for the lock",
        .books_size = sizeof(struct pi_books),
        .roles = {{hold_and_check_waiters, 1},
                  {hold_and_check_waiters, 1},
                  {hold_and_check_waiters, 1}},
        .placement = PLACE_MIXED,
        .observe = note_waits,
    };

    lock_assert(test, two);
    lock_assert(test, three);
}

/* When a thread ends, the kernel passes on what it thinks the thread holds, and hides the fault. */
static void take_a_turn_and_stay(void *shared, uint32_t tasks)
{
    struct lock_books *books = shared;

    lock_take_turns(books, 1);
    tally_add(&books->entries, 1);
    await_tally(&books->entries, (int32_t)tasks);
}

static void unlock_hands_over(struct kunit *test)
{
    const struct scenario staying = {
        .title = "two tasks take the lock once each, and stay until both have had it",
        .roles = {{take_a_turn_and_stay, 2}, {take_a_turn_and_stay, 2}},
    };

    lock_assert(test, staying);
    two_take_turns(test);
}

static void hands_over_between_processes(struct kunit *test)
{
    const struct scenario staying = {
        .title = "two processes take the lock once each, and stay until both have had it",
        .roles = {{take_a_turn_and_stay, 2}, {take_a_turn_and_stay, 2}},
        .placement = PLACE_PROCESSES,
    };

    lock_assert(test, staying);
    works_between_processes(test);
}

static struct kunit_case cases[] = {
    KUNIT_CASE(unlock_hands_over),          KUNIT_CASE(three_take_turns),
    KUNIT_CASE(kernel_knows_the_holder),    KUNIT_CASE(survives_bad_luck),
    KUNIT_CASE(locks_are_independent),      KUNIT_CASE(hands_over_between_processes),
    KUNIT_CASE(no_system_call_uncontended), {0},
};

static struct kunit_suite suite = {.name = "pi", .test_cases = cases};
kunit_test_suite(suite);
