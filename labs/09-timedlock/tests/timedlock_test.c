#include "timedlock.h"

#include "lock.h"

#include <errno.h>

const struct lock_subject lock_subject = {LOCK_MUTEX_CALLS};

struct timed_books {
    struct lock_books lock;
    struct tally attempts; /* that have ended */
};

static void assert_timed(struct kunit *test, struct scenario scenario)
{
    scenario.books_size = sizeof(struct timed_books);
    lock_assert(test, scenario);
}

/* ---- Timed attempts ---- */

static bool enter_by(struct timed_books *books, struct timespec deadline)
{
    const int result = mutex_timedlock(object_at(0), &deadline);
    const bool expired = deadline_end();

    if (result == 0) {
        section_enter(&books->lock.section);
        return true;
    }
    SCENARIO_CHECK(result == ETIMEDOUT, FINDING_WRONG_RESULT,
                   "mutex_timedlock returns %d to %s, which is neither 0 nor ETIMEDOUT (%d).",
                   result, task_name(), ETIMEDOUT);
    SCENARIO_CHECK(expired, FINDING_WRONG_TIMEOUT,
                   "mutex_timedlock returns ETIMEDOUT to %s before the deadline.", task_name());
    task_note("gave up");
    return false;
}

static bool take_turn_by(struct timed_books *books, struct timespec deadline)
{
    const bool entered = enter_by(books, deadline);

    if (entered)
        lock_leave(&books->lock);
    return entered;
}

/* The moment 0 has passed as surely as the present has. */
static struct timespec long_ago(void)
{
    deadline_begin(PATIENCE_NONE);
    return (struct timespec){0};
}

static void attempt(void *books, uint32_t patience)
{
    take_turn_by(books, deadline_begin(patience).absolute);
}

static void attempt_late(void *shared, uint32_t patience)
{
    struct timed_books *books = shared;

    await_tally(&books->lock.entries, 1);
    attempt(books, patience);
    tally_add(&books->attempts, 1);
}

static void attempt_late_for(void *shared, uint32_t nanoseconds)
{
    struct timed_books *books = shared;

    await_tally(&books->lock.entries, 1);
    take_turn_by(books, deadline_begin_after(nanoseconds).absolute);
    take_turn_by(books, long_ago());
    tally_add(&books->attempts, 1);
}

static void attempt_late_twice(void *books, uint32_t patience)
{
    attempt_late(books, patience);
    attempt_late(books, patience);
}

static void attempt_then_insist(void *books, uint32_t patience)
{
    attempt(books, patience);
    lock_take_turns(books, 1);
}

static void take_free_lock(struct timed_books *books, struct timespec deadline)
{
    SCENARIO_CHECK(take_turn_by(books, deadline), FINDING_WRONG_RESULT,
                   "mutex_timedlock returns ETIMEDOUT to %s although the lock is free.",
                   task_name());
}

static void take_free_lock_late(void *books)
{
    take_free_lock(books, deadline_begin(PATIENCE_NONE).absolute);
}

static void take_alone(void *books, uint32_t unused)
{
    (void)unused;
    take_free_lock(books, deadline_begin(PATIENCE_SHORT).absolute);
    take_free_lock_late(books);
    take_free_lock(books, long_ago());
}

/* ---- Holders ---- */

static void hold_through_attempts(void *shared, uint32_t attempts)
{
    struct timed_books *books = shared;

    lock_enter(&books->lock);
    tally_add(&books->lock.entries, 1);
    await_tally(&books->attempts, (int32_t)attempts);
    lock_leave(&books->lock);
}

/* Unlike lock_hold_until_quiet(), this does not wait for time-outs, and so races with them. */
static void hold_until_asleep(void *shared, uint32_t waiters)
{
    struct timed_books *books = shared;

    lock_enter(&books->lock);
    tally_add(&books->lock.entries, 1);
    for (uint32_t waiter = 1; waiter <= waiters; waiter++)
        await_asleep(waiter);
    lock_leave(&books->lock);
}

static void hold_after_deadline(void *shared, uint32_t unused)
{
    struct timed_books *books = shared;

    (void)unused;
    SCENARIO_CHECK(enter_by(books, long_ago()), FINDING_WRONG_RESULT,
                   "mutex_timedlock returns ETIMEDOUT to %s although the lock is free.",
                   task_name());
    tally_add(&books->lock.entries, 1);
    await_quiet();
    lock_leave(&books->lock);
}

/* ---- Cases ---- */

static void is_a_lock(struct kunit *test)
{
    two_take_turns(test);
    three_take_turns(test);
    survives_bad_luck(test);
    locks_are_independent(test);
}

static void takes_a_free_lock(struct kunit *test)
{
    const struct scenario alone = {
        .title = "a lone task locks with deadlines ahead and behind",
        .roles = {{take_alone}},
        .faults = {.weak_failures = 2},
    };
    const struct scenario really_held = {
        .title = "a lock that was taken after its deadline keeps others out",
        .roles = {{hold_after_deadline}, {lock_arrive_late, 1}},
        .finish = take_free_lock_late,
    };

    assert_timed(test, alone);
    assert_timed(test, really_held);
}

static void gives_up_on_time(struct kunit *test)
{
    const struct scenario plain = {
        .title = "the lock stays held past a near deadline and a past one",
        .roles = {{hold_through_attempts, 1}, {attempt_late_for, 1500999}},
        .finish = take_free_lock_late,
    };
    const struct scenario disturbed = {
        .title = "a timed waiter is interrupted, and the wall clock is set",
        .roles = {{hold_through_attempts, 1}, {attempt_late, PATIENCE_SHORT}},
        .faults = {.interruptions = 2, .weak_failures = 1, .clock_steps = 1},
    };
    const struct scenario again = {
        .title = "a task that gave up before is disturbed in its next attempt",
        .roles = {{hold_through_attempts, 2}, {attempt_late_twice, PATIENCE_SHORT}},
        .faults = {.interruptions = 1},
    };
    const struct scenario borrow = {
        .title = "the deadline is a nanosecond short of two seconds away",
        .roles = {{hold_through_attempts, 1}, {attempt_late_for, 1999999999}},
        .faults = {.interruptions = 2},
        .engines = ENGINES_EXPLORE,
    };
    const struct scenario whole = {
        .title = "the deadline is exactly one second away",
        .roles = {{hold_through_attempts, 1}, {attempt_late_for, 1000000000}},
        .engines = ENGINES_EXPLORE,
    };
    const struct scenario two = {
        .title = "two tasks give up on a lock that stays held",
        .roles = {{hold_through_attempts, 2},
                  {attempt_late, PATIENCE_SHORT},
                  {attempt_late, PATIENCE_NONE}},
        .finish = take_free_lock_late,
    };

    assert_timed(test, plain);
    assert_timed(test, disturbed);
    assert_timed(test, again);
    assert_timed(test, borrow);
    assert_timed(test, whole);
    assert_timed(test, two);
}

static void gets_the_lock_in_time(struct kunit *test)
{
    const struct scenario long_holds = {
        .title = "a task with a distant deadline waits through two long holds",
        .roles = {{lock_hold_until_quiet, 2}, {attempt_late, PATIENCE_ENDLESS}},
        .faults = {.interruptions = 1, .weak_failures = 1, .stale_values = 1},
    };
    const struct scenario three = {
        .title = "three tasks with distant deadlines take turns",
        .roles = {{attempt, PATIENCE_ENDLESS},
                  {attempt, PATIENCE_ENDLESS},
                  {attempt, PATIENCE_ENDLESS}},
    };

    assert_timed(test, long_holds);
    assert_timed(test, three);
}

static void strands_nobody(struct kunit *test)
{
    const struct scenario before_unlock = {
        .title = "one waiter gives up during a long hold, and another stays",
        .roles = {{lock_hold_until_quiet, 1},
                  {attempt_late, PATIENCE_SHORT},
                  {lock_arrive_late, 1}},
    };
    const struct scenario at_unlock = {
        .title = "a deadline passes about when the lock is released",
        .roles = {{hold_until_asleep, 2}, {attempt_late, PATIENCE_SHORT}, {lock_arrive_late, 1}},
    };
    const struct scenario barging = {
        .title = "a timed waiter competes with two others, one of which comes back",
        .roles = {{lock_take_turns, 2}, {attempt, PATIENCE_SHORT}, {lock_take_turns, 1}},
    };
    const struct scenario too_late = {
        .title = "a task whose deadline has passed tries, and then waits with two others",
        .roles = {{lock_take_turns, 1},
                  {attempt_then_insist, PATIENCE_NONE},
                  {attempt, PATIENCE_ENDLESS}},
    };
    const struct scenario four = {
        .title = "two of three waiters may give up",
        .roles = {{hold_until_asleep, 3},
                  {attempt_late, PATIENCE_SHORT},
                  {attempt_late, PATIENCE_SHORT},
                  {lock_arrive_late, 1}},
        .finish = take_free_lock_late,
    };

    assert_timed(test, before_unlock);
    assert_timed(test, at_unlock);
    assert_timed(test, barging);
    assert_timed(test, too_late);
    assert_timed(test, four);
}

static void timed_between_processes(struct kunit *test)
{
    const struct scenario scenario = {
        .title = "processes wait with a near and a distant deadline",
        .roles = {{lock_hold_until_quiet, 1},
                  {attempt_late, PATIENCE_SHORT},
                  {attempt_late, PATIENCE_ENDLESS}},
        .placement = PLACE_PROCESSES,
    };

    works_between_processes(test);
    assert_timed(test, scenario);
}

static void forbid_system_calls(void *books, const struct operation *operation,
                                const struct effect *effect)
{
    (void)books;
    (void)effect;
    lock_forbid_system_call(operation);
}

static void timed_uncontended(struct kunit *test)
{
    const struct scenario scenario = {
        .title = "a lone task locks with deadlines, and system calls are counted",
        .roles = {{take_alone}},
        .observe = forbid_system_calls,
    };

    no_system_call_uncontended(test);
    assert_timed(test, scenario);
}

static struct kunit_case cases[] = {
    KUNIT_CASE(is_a_lock),
    KUNIT_CASE(next_holder_may_free),
    KUNIT_CASE(takes_a_free_lock),
    KUNIT_CASE(gives_up_on_time),
    KUNIT_CASE(gets_the_lock_in_time),
    KUNIT_CASE(strands_nobody),
    KUNIT_CASE(timed_between_processes),
    KUNIT_CASE(timed_uncontended),
    KUNIT_CASE(unlock_wakes_at_most_one),
    {0},
};

static struct kunit_suite timedlock_suite = {.name = "timedlock", .test_cases = cases};
kunit_test_suite(timedlock_suite);
