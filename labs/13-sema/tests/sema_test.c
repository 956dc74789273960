#include "calls.h"
#include "crowd.h"
#include "sema.h"
#include "series.h"

static const struct scenario base = {
    .books_size = sizeof(struct books),
    .setup = setup_empty,
    .step_budget = 120000,
};

/* ---- Counting ---- */

enum {
    MOST_PERMITS = 32767,
    MANY_PERMITS = 257
};

static void borrows(void *books, uint32_t rounds)
{
    while (rounds-- > 0) {
        checked_down(books);
        checked_up(books);
    }
}

static void lends(void *books, uint32_t rounds)
{
    while (rounds-- > 0) {
        checked_up(books);
        checked_down(books);
    }
}

static void ups_and_tries(void *books, uint32_t times)
{
    ups(books, times);
    tries(books, times + 1);
}

static void tries_and_ups(void *books, uint32_t times)
{
    tries(books, times);
    checked_up(books);
}

static void setup_many(void *books)
{
    setup_with(books, MANY_PERMITS);
}

static void setup_nearly_full(void *books)
{
    setup_with(books, MOST_PERMITS - 1);
}

static void fills_and_takes(void *books, uint32_t times)
{
    checked_up(books);
    while (times-- > 0)
        SCENARIO_CHECK(checked_trydown(books), FINDING_WRONG_RESULT,
                       "%s's sema_trydown returned false although thousands of permits are free.",
                       task_name());
    checked_down(books);
}

static void counts_permits(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "one task waits, one adds a permit", .roles = {{downs, 1}, {ups, 1}}},
        {.title = "one task takes three permits of two",
         .setup = setup_two,
         .roles = {{downs, 3}, {frees_the_rest}}},
        {.title = "two tasks add permits, one takes three",
         .roles = {{downs, 3}, {ups, 1}, {ups, 1}, {frees_the_rest}}},
        {.title = "two tasks reach for one permit",
         .setup = setup_one,
         .roles = {{downs, 1}, {downs, 1}, {frees_the_rest}}},
        {.title = "one task empties a semaphore of 257",
         .setup = setup_many,
         .roles = {{tries, MANY_PERMITS + 1}}},
        {.title = "a semaphore holds 32767 permits",
         .setup = setup_nearly_full,
         .roles = {{fills_and_takes, 2}}},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

static void ups_when_quiet(void *books, uint32_t times)
{
    await_quiet();
    ups(books, times);
}

static void wakes_a_sleeper_for_each_permit(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "two tasks wait, one adds two permits",
         .roles = {{downs, 1}, {downs, 1}, {ups, 2}}},
        {.title = "three sleepers get a permit one by one",
         .roles = {{downs, 1}, {downs, 1}, {downs, 1}, {frees_the_rest}}},
        {.title = "two tasks wait, two add a permit each",
         .roles = {{downs, 1}, {downs, 1}, {ups, 1}, {ups, 1}}},
        {.title = "three tasks wait, one adds three permits",
         .roles = {{downs, 1}, {downs, 1}, {downs, 1}, {ups, 3}}},
        {.title = "two tasks wait while a third adds permits and takes them back",
         .roles = {{downs, 1}, {downs, 1}, {lends, 2}, {frees_the_rest}}},
        {.title = "with one permit free, a task adds one, one borrows, two take",
         .setup = setup_one,
         .roles = {{ups, 1}, {borrows, 1}, {downs, 1}, {downs, 1}, {frees_the_rest}}},
        {.title = "three tasks share two permits for two rounds",
         .setup = setup_two,
         .roles = {{borrows, 2}, {borrows, 2}, {borrows, 1}}},
    };
    const struct scenario crowd = {
        .title = "five tasks sleep, one adds five permits",
        .roles = {{downs, 1}, {ups_when_quiet, CROWD_SIZE}},
    };
    ASSERT_SERIES(test, &base, scenarios);
    assert_with_base(test, &base, crowd_gather(crowd));
}

static void trydown_fails_only_when_empty(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "one task adds two permits and tries for three", .roles = {{ups_and_tries, 2}}},
        {.title = "two tasks try for two permits",
         .setup = setup_two,
         .roles = {{tries, 2}, {tries, 1}}},
        {.title = "a trydown meets weak failures",
         .setup = setup_one,
         .roles = {{tries, 2}},
         .faults = {.weak_failures = 3}},
        {.title = "two tasks try while a third adds permits and tries",
         .roles = {{tries, 1}, {tries, 1}, {ups_and_tries, 1}}},
        {.title = "a task tries while another borrows again and again",
         .setup = setup_two,
         .roles = {{tries, 1}, {borrows, 3}}},
        {.title = "a task tries while another waits",
         .roles = {{downs, 1}, {ups_and_tries, 2}, {frees_the_rest}}},
        {.title = "a task tries, then adds a permit, while two wait",
         .roles = {{downs, 1}, {downs, 1}, {tries_and_ups, 1}, {ups, 1}, {frees_the_rest}}},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

static void survives_bad_luck(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a waiter is interrupted",
         .roles = {{downs, 2}, {frees_the_rest}},
         .faults = {.interruptions = 3}},
        {.title = "downs and ups meet weak failures and stale values",
         .roles = {{downs, 2}, {ups, 2}},
         .faults = {.weak_failures = 2, .stale_values = 2}},
        {.title = "permits are counted after weak failures",
         .setup = setup_one,
         .roles = {{downs, 2}, {ups_and_tries, 1}, {frees_the_rest}},
         .faults = {.interruptions = 1, .weak_failures = 1}},
        {.title = "two waiters meet an interruption and a weak failure",
         .roles = {{downs, 1}, {downs, 1}, {ups, 2}},
         .faults = {.interruptions = 1, .weak_failures = 1}},
        {.title = "two waiters meet a stale value",
         .roles = {{borrows, 1}, {borrows, 1}, {ups, 1}},
         .faults = {.stale_values = 1}},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

/* ---- Ordering ---- */

static void writes_and_ups(void *shared, uint32_t times)
{
    struct books *books = shared;
    datum_write(&books->messages[task_index()], 1);
    ups(books, times);
}

static void read_messages(const struct books *books)
{
    for (uint32_t task = 0; task < SCENARIO_MAX_TASKS; task++)
        datum_read(&books->messages[task]);
}

static void downs_and_reads(void *books, uint32_t times)
{
    downs(books, times);
    read_messages(books);
}

static void tries_and_reads(void *books, uint32_t times)
{
    while (times-- > 0)
        if (checked_trydown(books))
            read_messages(books);
}

static void uses_as_a_lock(void *shared, uint32_t rounds)
{
    struct books *books = shared;
    while (rounds-- > 0) {
        checked_down(books);
        section_enter(&books->section);
        section_leave(&books->section);
        checked_up(books);
    }
}

static void up_publishes_data(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a task writes and adds a permit, another takes it and reads",
         .roles = {{downs_and_reads, 1}, {writes_and_ups, 1}},
         .faults = {.interruptions = 1, .weak_failures = 1}},
        {.title = "the reader takes its permit with trydown",
         .roles = {{tries_and_reads, 1}, {writes_and_ups, 2}},
         .faults = {.weak_failures = 1}},
        {.title = "two tasks write, one takes both permits and reads",
         .roles = {{downs_and_reads, 2}, {writes_and_ups, 1}, {writes_and_ups, 1}},
         .faults = {.interruptions = 1}},
        {.title = "three tasks use one permit as a lock",
         .setup = setup_one,
         .roles = {{uses_as_a_lock, 2}, {uses_as_a_lock, 1}, {uses_as_a_lock, 1}}},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

/* ---- Lifetime ---- */

static void downs_and_frees(void *books, uint32_t times)
{
    downs(books, times);
    object_release(0);
}

static void tries_and_frees(void *books, uint32_t unused)
{
    (void)unused;
    if (!checked_trydown(books))
        checked_down(books);
    object_release(0);
}

static void downs_and_finishes(void *shared, uint32_t times)
{
    struct books *books = shared;
    downs(books, times);
    gate_open(&books->finished[task_index()]);
}

static void frees_after_the_first(void *shared, uint32_t times)
{
    struct books *books = shared;
    downs(books, times);
    gate_wait(&books->finished[0]);
    object_release(0);
}

static void last_taker_may_free(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a task takes the only permit and frees the semaphore",
         .roles = {{downs_and_frees, 1}, {ups, 1}},
         .faults = {.interruptions = 1}},
        {.title = "a task tries for the only permit and frees the semaphore",
         .roles = {{tries_and_frees}, {ups, 1}}},
        {.title = "a task takes permits from two others and frees the semaphore",
         .roles = {{downs_and_frees, 2}, {ups, 1}, {ups, 1}},
         .faults = {.interruptions = 1}},
        {.title = "two tasks take a permit each, and then one frees the semaphore",
         .roles = {{downs_and_finishes, 1}, {frees_after_the_first, 1}, {ups, 2}},
         .faults = {.interruptions = 1}},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

/* ---- Processes, and several semaphores ---- */

static void setup_two_semaphores(void *books)
{
    setup_empty(books);
    sema_init(object_create(1, sema_size, "other"), 1);
}

static void produces(void *books, uint32_t rounds)
{
    while (rounds-- > 0) {
        sema_down(object_at(1));
        checked_up(books);
    }
}

static void consumes(void *books, uint32_t rounds)
{
    while (rounds-- > 0) {
        checked_down(books);
        sema_up(object_at(1));
    }
}

static void works_between_processes(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a process sleeps until another adds a permit",
         .roles = {{downs, 1}, {frees_the_rest}},
         .placement = PLACE_PROCESSES},
        {.title = "two processes wait, a third adds two permits",
         .roles = {{downs, 1}, {downs, 1}, {ups, 2}},
         .placement = PLACE_PROCESSES},
        {.title = "two semaphores pass one slot between a producer and two consumers",
         .setup = setup_two_semaphores,
         .roles = {{produces, 2}, {consumes, 1}, {consumes, 1}},
         .placement = PLACE_MIXED},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

/* ---- System calls ---- */

enum {
    FORGIVEN_CALLS = 2
};

static void count_calls_when_alone(void *shared, const struct operation *operation,
                                   const struct effect *effect)
{
    struct books *books = shared;
    (void)effect;
    if (operation_is_system_call(operation) && tally_read(&books->alone))
        SCENARIO_CHECK(tally_add(&books->forgiven, -1) >= 0, FINDING_OVER_BUDGET,
                       "%s makes a system call although nobody waits.", task_name());
}

static void works_alone(void *shared, uint32_t rounds)
{
    struct books *books = shared;
    tally_add(&books->alone, 1);
    while (rounds-- > 0) {
        lends(books, 1);
        ups_and_tries(books, 2);
    }
}

static void works_alone_afterwards(void *shared, uint32_t waiters)
{
    struct books *books = shared;
    await_quiet();
    ups(books, waiters);
    for (uint32_t task = 0; task < waiters; task++)
        gate_wait(&books->finished[task]);
    tally_add(&books->forgiven, FORGIVEN_CALLS);
    works_alone(books, FORGIVEN_CALLS + 1);
}

static void no_system_call_without_waiters(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "one task uses the semaphore alone",
         .roles = {{works_alone, 2}},
         .observe = count_calls_when_alone},
        {.title = "a task is alone after an interrupted waiter has gone",
         .roles = {{downs_and_finishes, 1}, {works_alone_afterwards, 1}},
         .faults = {.interruptions = 1},
         .observe = count_calls_when_alone},
        {.title = "a task is alone after two waiters have gone",
         .roles = {{downs_and_finishes, 1}, {downs_and_finishes, 1}, {works_alone_afterwards, 2}},
         .observe = count_calls_when_alone},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

static struct kunit_case cases[] = {
    KUNIT_CASE(counts_permits),
    KUNIT_CASE(wakes_a_sleeper_for_each_permit),
    KUNIT_CASE(trydown_fails_only_when_empty),
    KUNIT_CASE(survives_bad_luck),
    KUNIT_CASE(up_publishes_data),
    KUNIT_CASE(last_taker_may_free),
    KUNIT_CASE(works_between_processes),
    KUNIT_CASE(no_system_call_without_waiters),
    {0},
};

static struct kunit_suite suite = {.name = "sema", .test_cases = cases};
kunit_test_suite(suite);
