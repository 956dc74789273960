#include "caslock.h"
#include "lock_word.h"

const struct lock_subject lock_subject = {LOCK_MUTEX_CALLS};

struct relay_books {
    struct lock_books lock;
    struct gate taken;
    struct tally releases;
    struct datum message;
};

/* As a semaphore: the second lock waits for an unlock from elsewhere. */
static void lock_twice(void *shared, uint32_t unused)
{
    struct relay_books *books = shared;

    (void)unused;
    mutex_lock(object_at(0));
    gate_open(&books->taken);
    mutex_lock(object_at(0));
    SCENARIO_CHECK(tally_read(&books->releases) == 1, FINDING_TWO_HOLDERS,
                   "%s takes the lock a second time before anybody has unlocked it.", task_name());
    datum_read(&books->message);
    mutex_unlock(object_at(0));
}

static void unlock_for_another(void *shared, uint32_t after_quiet)
{
    struct relay_books *books = shared;

    gate_wait(&books->taken);
    if (after_quiet)
        await_quiet();
    datum_write(&books->message, 1);
    tally_add(&books->releases, 1);
    mutex_unlock(object_at(0));
}

static void any_task_may_unlock(struct kunit *test)
{
    const struct scenario asleep = {
        .title = "a task sleeps on the lock that it took, until another unlocks it",
        .books_size = sizeof(struct relay_books),
        .roles = {{lock_twice}, {unlock_for_another, true}},
    };
    const struct scenario racing = {
        .title = "one task locks and another unlocks, while a third takes turns",
        .books_size = sizeof(struct relay_books),
        .roles = {{lock_twice}, {unlock_for_another, false}, {lock_take_turns, 1}},
        .faults = {.stale_values = 1},
    };

    lock_assert(test, asleep);
    lock_assert(test, racing);
}

static void check_step(void *books, const struct operation *operation, const struct effect *effect)
{
    (void)books;
    SCENARIO_CHECK(
        !operation_is_futex(operation) || operation->kind == OP_WAIT || operation->kind == OP_WAKE,
        FINDING_RULE, "%s uses a futex operation other than WAIT and WAKE.", task_name());
    lock_check_three_states(operation, effect);
}

static void check_state(enum word_state wanted, const char *situation)
{
    const uint32_t state = word_load(object_at(0), memory_order_relaxed);

    SCENARIO_CHECK(state == wanted, FINDING_RULE, "The word holds %u %s; it must hold %u.", state,
                   situation, wanted);
}

static void hold_and_inspect(void *shared, uint32_t unused)
{
    struct lock_books *books = shared;

    (void)unused;
    check_state(WORD_FREE, "after mutex_init");
    lock_enter(books);
    check_state(WORD_HELD, "while the lock is held and nobody waits");
    tally_add(&books->entries, 1);
    await_quiet();
    check_state(WORD_CONTENDED, "while the lock is held and a waiter sleeps");
    lock_leave(books);
}

static void inspect_at_end(void *books)
{
    (void)books;
    check_state(WORD_FREE, "after the last unlock");
}

static void word_tells_the_state(struct kunit *test)
{
    const struct scenario meanings = {
        .title = "the word is read in each of its states",
        .roles = {{hold_and_inspect}, {lock_arrive_late, 1}},
        .finish = inspect_at_end,
    };

    lock_assert_word_rule(test, check_step);
    lock_assert(test, meanings);
}

static struct kunit_case cases[] = {
    KUNIT_CASE(two_take_turns),
    KUNIT_CASE(three_take_turns),
    KUNIT_CASE(survives_bad_luck),
    KUNIT_CASE(locks_are_independent),
    KUNIT_CASE(works_between_processes),
    KUNIT_CASE(next_holder_may_free),
    KUNIT_CASE(any_task_may_unlock),
    KUNIT_CASE(word_tells_the_state),
    KUNIT_CASE(no_system_call_uncontended),
    KUNIT_CASE(unlock_wakes_at_most_one),
    {0},
};

static struct kunit_suite caslock_suite = {.name = "caslock", .test_cases = cases};
kunit_test_suite(caslock_suite);
