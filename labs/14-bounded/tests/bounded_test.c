#include "bounded.h"
#include "calls.h"
#include "crowd.h"
#include "many_sleeps.h"
#include "series.h"

enum {
    LARGEST_MAX = 1000
};

static const struct scenario base = {.books_size = sizeof(struct books), .step_budget = 120000};

static void none_of_none(void *books)
{
    setup_with(books, 0, 0);
}

static void none_of_one(void *books)
{
    setup_with(books, 0, 1);
}

static void none_of_two(void *books)
{
    setup_with(books, 0, 2);
}

static void none_of_five(void *books)
{
    setup_with(books, 0, CROWD_SIZE);
}

static void one_of_one(void *books)
{
    setup_with(books, 1, 1);
}

static void one_of_two(void *books)
{
    setup_with(books, 1, 2);
}

static void two_of_two(void *books)
{
    setup_with(books, 2, 2);
}

static void nearly_all_of_many(void *books)
{
    setup_with(books, LARGEST_MAX - 2, LARGEST_MAX);
}

/* ---- Borrowing ---- */

static void holds_two_until_quiet(void *shared, uint32_t unused)
{
    struct books *books = shared;
    (void)unused;
    keeps(books, 2);
    gate_open(&books->passed);
    await_quiet();
    checked_release(books);
    checked_release(books);
}

static void keeps_afterwards(void *shared, uint32_t times)
{
    struct books *books = shared;
    gate_wait(&books->passed);
    keeps(books, times);
}

static void lends_its_permits(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "two tasks borrow the only permit twice each (initial 1, max 1)",
         .setup = one_of_one,
         .roles = {{borrows, 2}, {borrows, 2}}},
        {.title = "three tasks want to keep one of two permits (initial 2, max 2)",
         .setup = two_of_two,
         .roles = {{keeps, 1}, {keeps, 1}, {keeps, 1}, {frees_the_rest}}},
        {.title = "a task releases two permits while two others wait (initial 2, max 2)",
         .setup = two_of_two,
         .roles = {{holds_two_until_quiet}, {keeps_afterwards, 1}, {keeps_afterwards, 1}}},
        {.title = "three tasks borrow the only permit (initial 1, max 1)",
         .setup = one_of_one,
         .roles = {{borrows, 2}, {borrows, 1}, {borrows, 1}}},
        {.title = "two tasks borrow and two keep (initial 2, max 2)",
         .setup = two_of_two,
         .roles = {{borrows, 1}, {borrows, 1}, {keeps, 1}, {keeps, 1}, {frees_the_rest}}},
        {.title = "a task has to sleep for a permit 260 times (initial 1, max 1)",
         .setup = one_of_one,
         .roles = {{keeps, 1 + MANY_SLEEPS}, {frees_the_rest}},
         .engines = ENGINES_EXPLORE,
         .step_budget = MANY_SLEEPS_BUDGET},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

/* ---- Growing ---- */

static void keeps_and_grows(void *books, uint32_t times)
{
    checked_acquire(books);
    grows(books, times);
}

/* These numbers are too large for the history, so the results are spelt out. */
static void grows_to_the_largest_max(void *books, uint32_t unused)
{
    (void)unused;
    keeps(books, 2);
    for (uint32_t permits = LARGEST_MAX - 2; permits <= LARGEST_MAX; permits++) {
        const bool grown = checked_grow(books);
        SCENARIO_CHECK(grown == (permits < LARGEST_MAX), FINDING_WRONG_RESULT,
                       "%s's bounded_try_grow returned %s with %u permits and a maximum of %d.",
                       task_name(), grown ? "true" : "false", permits, LARGEST_MAX);
    }
    borrows(books, 1);
    keeps(books, 3);
}

static void grows_when_quiet(void *books, uint32_t times)
{
    await_quiet();
    grows(books, times);
}

static void grows_up_to_max(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "one task grows from none to two, and tries for more (initial 0, max 2)",
         .setup = none_of_two,
         .roles = {{grows, 4}}},
        {.title = "no permit can ever exist (initial 0, max 0)",
         .setup = none_of_none,
         .roles = {{grows, 2}}},
        {.title = "three tasks race to grow by two (initial 0, max 2)",
         .setup = none_of_two,
         .roles = {{grows, 1}, {grows, 1}, {grows, 2}}},
        {.title = "a task grows while another borrows again and again (initial 1, max 2)",
         .setup = one_of_two,
         .roles = {{grows, 2}, {borrows, 3}}},
        {.title = "two tasks wait, one grows twice (initial 0, max 2)",
         .setup = none_of_two,
         .roles = {{keeps, 1}, {keeps, 1}, {grows, 2}}},
        {.title = "two tasks wait, two grow (initial 0, max 2)",
         .setup = none_of_two,
         .roles = {{keeps, 1}, {keeps, 1}, {grows, 1}, {grows, 1}}},
        {.title = "a maximum of 1000",
         .setup = nearly_all_of_many,
         .roles = {{grows_to_the_largest_max}}},
    };
    const struct scenario crowd = {
        .title = "five tasks sleep, one grows five times (initial 0, max 5)",
        .setup = none_of_five,
        .roles = {{keeps, 1}, {grows_when_quiet, CROWD_SIZE}},
    };
    ASSERT_SERIES(test, &base, scenarios);
    assert_with_base(test, &base, crowd_gather(crowd));
}

static void borrowed_permits_count(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a task holds one permit of two, and grows twice (initial 1, max 2)",
         .setup = one_of_two,
         .roles = {{keeps_and_grows, 2}}},
        {.title = "a task tries to grow while the only permit changes hands (initial 1, max 1)",
         .setup = one_of_one,
         .roles = {{borrows, 2}, {grows, 1}}},
        {.title = "a task tries to grow while two share the only permit (initial 1, max 1)",
         .setup = one_of_one,
         .roles = {{borrows, 1}, {borrows, 1}, {grows, 2}}},
        {.title = "two tasks grow while two borrow (initial 1, max 2)",
         .setup = one_of_two,
         .roles = {{borrows, 1}, {borrows, 1}, {grows, 1}, {grows, 1}}},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

/* ---- Forgetting ---- */

static void replaces(void *books, uint32_t rounds)
{
    while (rounds-- > 0) {
        spends(books, 1);
        checked_grow(books);
    }
}

static void passes_a_permit_on(void *shared, uint32_t unused)
{
    struct books *books = shared;
    (void)unused;
    checked_acquire(books);
    gate_open(&books->passed);
}

static void forgets_what_it_is_passed(void *shared, uint32_t times)
{
    struct books *books = shared;
    gate_wait(&books->passed);
    checked_forget(books);
    grows(books, times);
}

static void expect_growth(bool expected, const char *when)
{
    SCENARIO_CHECK(bounded_try_grow(object_at(0)) == expected, FINDING_WRONG_RESULT,
                   "%s's bounded_try_grow returned %s %s.", task_name(),
                   expected ? "false" : "true", when);
}

static void uses_guards(void *books, uint32_t rounds)
{
    (void)books;
    while (rounds-- > 0) {
        {
            BOUNDED_GUARD(released, object_at(0));
            expect_growth(false, "while a guard held the only permit");
        }
        BOUNDED_GUARD(forgotten, object_at(0));
        bounded_guard_forget(&forgotten);
        expect_growth(true, "after a guard had forgotten the only permit");
    }
    expect_growth(false, "although the only permit had been replaced already");
}

static void forget_makes_room(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a task forgets the only permit, and waits for another (initial 1, max 1)",
         .setup = one_of_one,
         .roles = {{spends, 2}, {audits, 2}}},
        {.title = "guards release and forget (initial 1, max 1)",
         .setup = one_of_one,
         .roles = {{uses_guards, 2}}},
        {.title = "a task replaces the only permit while another tries to grow (initial 1, max 1)",
         .setup = one_of_one,
         .roles = {{replaces, 1}, {grows, 1}}},
        {.title = "two tasks forget while a third grows (initial 2, max 2)",
         .setup = two_of_two,
         .roles = {{spends, 1}, {spends, 1}, {grows, 2}, {audits, 3}}},
        {.title = "a permit is forgotten by another task than borrowed it (initial 1, max 1)",
         .setup = one_of_one,
         .roles = {{passes_a_permit_on}, {forgets_what_it_is_passed, 2}, {borrows, 1}}},
        {.title = "two tasks replace their permits while a third borrows (initial 1, max 2)",
         .setup = one_of_two,
         .roles = {{replaces, 2}, {replaces, 1}, {borrows, 1}, {audits, 2}}},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

/* ---- Bad luck ---- */

/* Holds even where stale values stop the history from judging. */
static void grows_once_in_all(void *shared, uint32_t unused)
{
    struct books *books = shared;
    (void)unused;
    if (checked_grow(books))
        SCENARIO_CHECK(tally_add(&books->grown, 1) == 1, FINDING_WRONG_RESULT,
                       "%s's bounded_try_grow added a second permit where one fits.", task_name());
}

static void survives_bad_luck(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a waiter is interrupted (initial 0, max 1)",
         .setup = none_of_one,
         .roles = {{keeps, 2}, {audits, 1}},
         .faults = {.interruptions = 3}},
        {.title = "every call meets weak failures (initial 1, max 1)",
         .setup = one_of_one,
         .roles = {{replaces, 1}, {borrows, 2}, {audits, 1}},
         .faults = {.weak_failures = 2}},
        {.title = "two tasks share a permit through stale values (initial 1, max 1)",
         .setup = one_of_one,
         .roles = {{borrows, 2}, {borrows, 1}},
         .faults = {.stale_values = 2}},
        {.title = "two tasks grow and one waits, with a stale value (initial 0, max 1)",
         .setup = none_of_one,
         .roles = {{keeps, 1}, {grows_once_in_all}, {grows_once_in_all}},
         .faults = {.stale_values = 1}},
        {.title = "two waiters meet an interruption and a weak failure (initial 0, max 2)",
         .setup = none_of_two,
         .roles = {{keeps, 1}, {keeps, 1}, {grows, 3}},
         .faults = {.interruptions = 1, .weak_failures = 1}},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

/* ---- Ordering ---- */

static void uses_as_a_lock(void *shared, uint32_t rounds)
{
    struct books *books = shared;
    while (rounds-- > 0) {
        checked_acquire(books);
        section_enter(&books->section);
        section_leave(&books->section);
        checked_release(books);
    }
}

static void writes_and_grows(void *shared, uint32_t times)
{
    struct books *books = shared;
    datum_write(&books->messages[task_index()], 1);
    grows(books, times);
}

static void keeps_and_reads(void *shared, uint32_t times)
{
    struct books *books = shared;
    keeps(books, times);
    for (uint32_t task = 0; task < SCENARIO_MAX_TASKS; task++)
        datum_read(&books->messages[task]);
}

static void permits_publish_data(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "two tasks use the only permit as a lock (initial 1, max 1)",
         .setup = one_of_one,
         .roles = {{uses_as_a_lock, 2}, {uses_as_a_lock, 1}},
         .faults = {.interruptions = 1, .weak_failures = 1}},
        {.title = "a task writes and grows, another acquires and reads (initial 0, max 1)",
         .setup = none_of_one,
         .roles = {{keeps_and_reads, 1}, {writes_and_grows, 1}},
         .faults = {.interruptions = 1, .weak_failures = 1}},
        {.title =
             "two tasks write and grow, one acquires both permits and reads (initial 0, max 2)",
         .setup = none_of_two,
         .roles = {{keeps_and_reads, 2}, {writes_and_grows, 1}, {writes_and_grows, 1}}},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

/* ---- Processes, and several semaphores ---- */

static void one_of_two_beside_another(void *books)
{
    one_of_two(books);
    bounded_init(object_create(1, bounded_size, "other"), 1, 1);
}

static void grows_under_the_other(void *books, uint32_t times)
{
    BOUNDED_GUARD(guard, object_at(1));
    grows(books, times);
    borrows(books, 1);
}

static void works_between_processes(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a process sleeps until another grows, then until it releases (initial 0, max 1)",
         .setup = none_of_one,
         .roles = {{keeps, 2}, {frees_the_rest}},
         .placement = PLACE_PROCESSES},
        {.title = "three processes borrow, forget and grow (initial 1, max 1)",
         .setup = one_of_one,
         .roles = {{borrows, 1}, {replaces, 1}, {borrows, 1}, {audits, 1}},
         .placement = PLACE_PROCESSES},
        {.title = "two semaphores with different limits, side by side",
         .setup = one_of_two_beside_another,
         .roles = {{grows_under_the_other, 1}, {grows_under_the_other, 1}, {keeps, 1}},
         .placement = PLACE_MIXED},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

static struct kunit_case cases[] = {
    KUNIT_CASE(lends_its_permits),       KUNIT_CASE(grows_up_to_max),
    KUNIT_CASE(borrowed_permits_count),  KUNIT_CASE(forget_makes_room),
    KUNIT_CASE(survives_bad_luck),       KUNIT_CASE(permits_publish_data),
    KUNIT_CASE(works_between_processes), {0},
};

static struct kunit_suite suite = {.name = "bounded", .test_cases = cases};
kunit_test_suite(suite);
