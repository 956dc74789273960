#include "crowd.h"
#include "latch.h"
#include "series.h"

enum {
    LONG_COUNT = 257,           /* more than a byte holds */
    HUGE_COUNT = (1 << 14) + 1, /* has the highest bit that a count may have */
};

struct books {
    struct tally to_come;                  /* count-downs that have not begun */
    struct datum work[SCENARIO_MAX_TASKS]; /* written by each task before it counts down */
};

static void setup(struct books *books, uint32_t count)
{
    latch_init(object_create(0, latch_size, "latch"), count);
    tally_add(&books->to_come, (int32_t)count);
}

static void from_zero(void *books)
{
    setup(books, 0);
}

static void from_one(void *books)
{
    setup(books, 1);
}

static void from_two(void *books)
{
    setup(books, 2);
}

static void from_three(void *books)
{
    setup(books, 3);
}

static void from_many(void *books)
{
    setup(books, LONG_COUNT);
}

static void from_thousands(void *books)
{
    setup(books, HUGE_COUNT);
}

static const struct scenario base = {.books_size = sizeof(struct books)};

/* ---- Roles ---- */

static void counts(void *shared, uint32_t times)
{
    struct books *books = shared;
    while (times-- > 0) {
        task_pause();
        tally_add(&books->to_come, -1);
        latch_count_down(object_at(0));
    }
}

static void counts_when_quiet(void *books, uint32_t times)
{
    while (times-- > 0) {
        await_quiet();
        counts(books, 1);
    }
}

/* Lets the waiters look at the first count and at the last, and not at each one between. */
static void counts_a_long_way(void *books, uint32_t times)
{
    counts_when_quiet(books, 1);
    await_quiet();
    counts(books, times - 2);
    counts_when_quiet(books, 1);
}

static void waits(void *shared, uint32_t times)
{
    const struct books *books = shared;
    while (times-- > 0) {
        latch_wait(object_at(0));
        const int32_t missing = tally_read(&books->to_come);
        SCENARIO_CHECK(missing == 0, FINDING_EARLY_RETURN,
                       "%s's latch_wait returned although the count is still %d.", task_name(),
                       missing);
    }
}

static void counts_and_waits(void *books, uint32_t times)
{
    counts(books, times);
    waits(books, 1);
}

static void waits_and_frees(void *books, uint32_t times)
{
    waits(books, times);
    object_release(0);
}

static void counts_waits_and_frees(void *books, uint32_t times)
{
    counts(books, times);
    waits_and_frees(books, 1);
}

static void works_and_counts(void *shared, uint32_t times)
{
    struct books *books = shared;
    datum_write(&books->work[task_index()], 1);
    counts(books, times);
}

static void waits_and_reads(void *shared, uint32_t times)
{
    const struct books *books = shared;
    waits(shared, times);
    for (uint32_t task = 0; task < SCENARIO_MAX_TASKS; task++)
        datum_read(&books->work[task]);
}

static void works_counts_and_reads(void *books, uint32_t times)
{
    works_and_counts(books, times);
    waits_and_reads(books, 1);
}

/* ---- Cases ---- */

static void opens_at_zero(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "one task waits twice, one counts down",
         .setup = from_one,
         .roles = {{waits, 2}, {counts, 1}}},
        {.title = "a latch that starts at zero", .setup = from_zero, .roles = {{waits, 2}}},
        {.title = "one task waits, two count down",
         .setup = from_two,
         .roles = {{waits, 1}, {counts, 1}, {counts, 1}}},
        {.title = "one task waits, two count down three times in all",
         .setup = from_three,
         .roles = {{waits, 1}, {counts, 2}, {counts, 1}}},
        {.title = "a task sleeps through a long countdown",
         .setup = from_many,
         .roles = {{waits, 1}, {counts_a_long_way, LONG_COUNT}}},
        {.title = "a task sleeps through a countdown from 16385",
         .setup = from_thousands,
         .roles = {{waits, 1}, {counts_a_long_way, HUGE_COUNT}},
         .engines = ENGINES_EXPLORE,
         .step_budget = 6 * HUGE_COUNT},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

static void lets_every_waiter_through(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "two tasks wait, one counts down",
         .setup = from_one,
         .roles = {{waits, 1}, {waits, 1}, {counts, 1}}},
        {.title = "three tasks sleep through a slow countdown",
         .setup = from_two,
         .roles = {{waits, 1}, {waits, 1}, {waits, 1}, {counts_when_quiet, 2}}},
        {.title = "two tasks wait, two count down",
         .setup = from_two,
         .roles = {{waits, 1}, {waits, 1}, {counts, 1}, {counts, 1}}},
        {.title = "three tasks count down and then wait",
         .setup = from_three,
         .roles = {{counts_and_waits, 1}, {counts_and_waits, 1}, {counts_and_waits, 1}}},
    };
    const struct scenario crowd = {
        .title = "five tasks sleep until the latch opens",
        .setup = from_one,
        .roles = {{waits, 1}, {counts_when_quiet, 1}},
    };
    ASSERT_SERIES(test, &base, scenarios);
    assert_with_base(test, &base, crowd_gather(crowd));
}

static void survives_bad_luck(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a waiter is interrupted during a slow countdown",
         .setup = from_two,
         .roles = {{waits, 1}, {counts_when_quiet, 2}},
         .faults = {.interruptions = 3}},
        {.title = "a waiter and a counter meet weak failures and stale values",
         .setup = from_two,
         .roles = {{waits, 1}, {counts, 2}},
         .faults = {.weak_failures = 2, .stale_values = 2}},
        {.title = "two waiters meet an interruption, a weak failure and a stale value",
         .setup = from_two,
         .roles = {{waits, 1}, {counts_and_waits, 1}, {counts, 1}},
         .faults = {.interruptions = 1, .weak_failures = 1, .stale_values = 1}},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

static void every_count_down_publishes(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a waiter reads the work of one task",
         .setup = from_one,
         .roles = {{waits_and_reads, 1}, {works_and_counts, 1}},
         .faults = {.interruptions = 1, .weak_failures = 1}},
        {.title = "a waiter reads the work of two tasks",
         .setup = from_two,
         .roles = {{waits_and_reads, 1}, {works_and_counts, 1}, {works_and_counts, 1}},
         .faults = {.interruptions = 1}},
        {.title = "two tasks read each other's work, and a third reads both",
         .setup = from_two,
         .roles = {{works_counts_and_reads, 1}, {works_counts_and_reads, 1}, {waits_and_reads, 1}}},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

static void waiter_may_free(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "the waiter frees a latch of one",
         .setup = from_one,
         .roles = {{waits_and_frees, 1}, {counts, 1}},
         .faults = {.interruptions = 1}},
        {.title = "the waiter frees a latch that two tasks count down",
         .setup = from_two,
         .roles = {{waits_and_frees, 1}, {counts, 1}, {counts, 1}},
         .faults = {.interruptions = 1}},
        {.title = "the waiter counts down too, and frees the latch",
         .setup = from_three,
         .roles = {{counts_waits_and_frees, 1}, {counts, 2}},
         .faults = {.interruptions = 1, .weak_failures = 1}},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

static void from_two_beside_another(void *books)
{
    from_two(books);
    latch_init(object_create(1, latch_size, "other"), 1);
}

static void waits_for_the_other_and_counts(void *books, uint32_t times)
{
    latch_wait(object_at(1));
    counts(books, times);
}

static void opens_the_other_and_waits(void *books, uint32_t times)
{
    latch_count_down(object_at(1));
    waits(books, times);
}

static void works_between_processes(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a process sleeps through another's countdown",
         .setup = from_two,
         .roles = {{waits, 1}, {counts_when_quiet, 2}},
         .placement = PLACE_PROCESSES},
        {.title = "three processes wait and count down",
         .setup = from_two,
         .roles = {{waits, 1}, {counts_and_waits, 1}, {counts, 1}},
         .placement = PLACE_PROCESSES},
        {.title = "two latches, side by side",
         .setup = from_two_beside_another,
         .roles = {{waits_for_the_other_and_counts, 2}, {opens_the_other_and_waits, 1}, {waits, 1}},
         .placement = PLACE_MIXED},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

static struct kunit_case cases[] = {
    KUNIT_CASE(opens_at_zero),
    KUNIT_CASE(lets_every_waiter_through),
    KUNIT_CASE(survives_bad_luck),
    KUNIT_CASE(every_count_down_publishes),
    KUNIT_CASE(waiter_may_free),
    KUNIT_CASE(works_between_processes),
    {0},
};

static struct kunit_suite suite = {.name = "latch", .test_cases = cases};
kunit_test_suite(suite);
