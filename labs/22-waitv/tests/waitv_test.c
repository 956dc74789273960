#include "calls.h"
#include "many_sleeps.h"
#include "series.h"
#include "waitv.h"

static const struct scenario base = {
    .books_size = sizeof(struct books),
    .setup = setup_events,
    .needs = KERNEL_WAITV,
    .step_budget = 120000,
};

/* ---- Roles. The argument is a choice of events. ---- */

static void waits(void *books, uint32_t events)
{
    checked_wait(books, events);
}

static void waits_twice(void *books, uint32_t events)
{
    checked_wait(books, events);
    checked_wait(books, events);
}

static void waits_many_times(void *books, uint32_t events)
{
    for (uint32_t round = 0; round < MANY_SLEEPS; round++)
        checked_wait(books, events);
}

static void sets_twice(void *books, uint32_t events)
{
    sets(books, events);
    sets(books, events);
}

static void sets_twice_and_waits_thrice(void *books, uint32_t events)
{
    sets_twice(books, events);
    waits_twice(books, events);
    checked_wait(books, events);
}

static void sets_and_waits(void *books, uint32_t events)
{
    sets(books, events);
    checked_wait(books, events);
}

static void sets_y_then_x(void *books, uint32_t unused)
{
    (void)unused;
    sets(books, Y);
    sets(books, X);
}

/* ---- Results ---- */

static void setup_over_a_set_event(void *books)
{
    setup_events(books);
    event_set(object_at(0));
    event_init(object_at(0));
}

static void setup_longest_list(void *books)
{
    static const char *const names[EVENT_WAIT_MAX] = {"e0", "e1", "e2", "e3",
                                                      "e4", "e5", "e6", "e7"};
    (void)books;
    for (uint32_t slot = 0; slot < EVENT_WAIT_MAX; slot++)
        event_init(object_create(slot, event_size, names[slot]));
}

static void waits_for_each_of_all(void *books, uint32_t unused)
{
    struct event *list[EVENT_WAIT_MAX];
    (void)books;
    (void)unused;
    for (uint32_t slot = 0; slot < EVENT_WAIT_MAX; slot++)
        list[slot] = object_at(slot);
    for (int expected = 0; expected < EVENT_WAIT_MAX; expected++) {
        const int index = event_wait_any(list, EVENT_WAIT_MAX, NULL);
        SCENARIO_CHECK(index == expected, FINDING_WRONG_RESULT,
                       "%s's event_wait_any returned %d, and the event to be set was number %d.",
                       task_name(), index, expected);
    }
}

static void sets_each_when_quiet(void *books, uint32_t unused)
{
    (void)books;
    (void)unused;
    for (uint32_t slot = 0; slot < EVENT_WAIT_MAX; slot++) {
        await_quiet();
        event_set(object_at(slot));
    }
}

static void takes_exactly_one(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a task waits for X or Y, another sets Y", .roles = {{waits, X | Y}, {sets, Y}}},
        {.title = "a task sets X and Y twice, and waits three times",
         .roles = {{sets_twice_and_waits_thrice, X | Y}, {frees_the_rest}}},
        {.title = "a task waits twice for X, Y or Z, and two tasks set",
         .roles = {{waits_twice, X | Y | Z}, {sets, X}, {sets, Y | Z}}},
        {.title = "a task waits for X or Z, and Y is set",
         .roles = {{waits, X | Z | BACKWARDS}, {sets, Y}, {frees_the_rest}}},
        {.title = "an event is made in the storage of one that was set",
         .setup = setup_over_a_set_event,
         .roles = {{waits, X | Y}, {frees_the_rest}}},
        {.title = "Y is set twice while a task waits twice",
         .roles = {{waits_twice, X | Y}, {sets_twice, Y}, {frees_the_rest}}},
        {.title = "two tasks reach for one set",
         .roles = {{waits, X | Y}, {waits, X | Y}, {sets, Y}, {frees_the_rest}}},
        {.title = "a task waits for eight events, and each is set in turn",
         .setup = setup_longest_list,
         .roles = {{waits_for_each_of_all}, {sets_each_when_quiet}}},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

static void no_wake_is_swallowed(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "one task waits for X or Y, one for Y, and both are set",
         .roles = {{waits, X | Y}, {waits, Y}, {sets_y_then_x}, {frees_the_rest}}},
        {.title = "one task waits for X or Y, one for X, and both are set",
         .roles = {{waits, X | Y}, {waits, X}, {sets, X | Y}, {frees_the_rest}}},
        {.title = "two tasks wait for X or Y, listed in opposite orders",
         .roles = {{waits, X | Y}, {waits, X | Y | BACKWARDS}, {sets, X}, {sets, Y}}},
        {.title = "one task waits for X, Y or Z, one for Y, one for Z, and all are set",
         .roles =
             {{waits, X | Y | Z}, {waits, Y}, {waits, Z}, {sets, X | Y | Z}, {frees_the_rest}}},
        {.title = "two tasks wait for X or Y, and a third sets both and waits too",
         .roles =
             {{waits_twice, X | Y}, {waits, X | Y}, {sets_and_waits, X | Y}, {frees_the_rest}}},
        {.title = "a task has to sleep for X or Y 260 times",
         .roles = {{waits_many_times, X | Y}, {frees_the_rest}},
         .engines = ENGINES_EXPLORE,
         .step_budget = MANY_SLEEPS_BUDGET},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

/* ---- Deadlines ---- */

static void waits_briefly(void *books, uint32_t events)
{
    checked_timed_wait(books, events, PATIENCE_SHORT);
}

static void waits_briefly_then_for_good(void *books, uint32_t events)
{
    waits_briefly(books, events);
    checked_wait(books, events);
}

static void waits_patiently(void *books, uint32_t events)
{
    checked_timed_wait(books, events, PATIENCE_ENDLESS);
}

static void polls_before_and_after_a_set(void *books, uint32_t events)
{
    checked_timed_wait(books, events, PATIENCE_NONE);
    for (uint32_t event = X; event <= Z; event <<= 1) {
        sets(books, event);
        SCENARIO_CHECK(checked_timed_wait(books, events, PATIENCE_NONE), FINDING_WRONG_RESULT,
                       "%s's event_wait_any timed out although an event was set all along.",
                       task_name());
    }
}

static void gives_up_at_the_deadline(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a task times out alone",
         .roles = {{waits_briefly, X | Y}},
         .faults = {.interruptions = 2, .clock_steps = 1}},
        {.title = "a task takes events after its deadline",
         .roles = {{polls_before_and_after_a_set, X | Y | Z}},
         .faults = {.weak_failures = 2}},
        {.title = "a task with a distant deadline is woken",
         .roles = {{waits_patiently, X | Y}, {frees_the_rest}},
         .faults = {.interruptions = 1}},
        {.title = "a time-out races with a set, and the task waits again",
         .roles = {{waits_briefly_then_for_good, X | Y}, {sets, Y}, {frees_the_rest}}},
        {.title = "a task times out, and is then woken through the first of its list",
         .roles = {{waits_briefly_then_for_good, X}, {frees_the_rest}}},
        {.title = "one of two waiters may give up as the events are set",
         .roles = {{waits_briefly, X | Y}, {waits, Y}, {sets_y_then_x}, {frees_the_rest}}},
        {.title = "a timed waiter is woken for a set that another takes",
         .roles = {{waits_briefly, X | Y}, {sets_and_waits, Y}, {frees_the_rest}}},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

/* ---- Bad luck, and ordering ---- */

static void survives_bad_luck(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a waiter is interrupted",
         .roles = {{waits, X | Y}, {frees_the_rest}},
         .faults = {.interruptions = 3}},
        {.title = "two waits and two sets meet weak failures and stale values",
         .roles = {{waits_twice, X | Y}, {sets, X | Y}},
         .faults = {.weak_failures = 2, .stale_values = 2}},
        {.title = "two waiters meet an interruption and a weak failure",
         .roles = {{waits, X | Y}, {waits, Y}, {sets, X | Y}, {frees_the_rest}},
         .faults = {.interruptions = 1, .weak_failures = 1}},
        {.title = "two waiters meet a stale value",
         .roles = {{waits, X | Y}, {waits, X | Y}, {sets, X}, {sets, Y}},
         .faults = {.stale_values = 1}},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

static struct datum *message_of(struct books *books, uint32_t event)
{
    return &books->messages[__builtin_ctz(event)];
}

static void writes_and_sets(void *books, uint32_t event)
{
    datum_write(message_of(books, event), 1);
    sets(books, event);
}

static void waits_and_reads(void *books, uint32_t events)
{
    SCENARIO_CHECK(datum_read(message_of(books, checked_wait(books, events))), FINDING_EARLY_RETURN,
                   "%s's event_wait_any took an event that had not been set.", task_name());
}

static void receives_twice(void *shared, uint32_t events)
{
    struct books *books = shared;
    waits_and_reads(books, events);
    gate_open(&books->received);
    waits_and_reads(books, events);
}

static void sends_twice(void *shared, uint32_t event)
{
    struct books *books = shared;
    writes_and_sets(books, event);
    gate_wait(&books->received);
    writes_and_sets(books, event);
}

static void set_publishes_data(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a task writes and sets Y twice, another waits and reads",
         .roles = {{receives_twice, X | Y}, {sends_twice, Y}},
         .faults = {.interruptions = 1, .stale_values = 1}},
        {.title = "two tasks write and set, two wait and read",
         .roles = {{waits_and_reads, X | Y},
                   {waits_and_reads, X | Y},
                   {writes_and_sets, X},
                   {writes_and_sets, Y}}},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

static void works_between_processes(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a process sleeps until another sets",
         .roles = {{waits, X | Y}, {frees_the_rest}},
         .placement = PLACE_PROCESSES},
        {.title = "a process sleeps on a list of one",
         .roles = {{waits_patiently, X}, {waits, X}, {frees_the_rest}},
         .placement = PLACE_PROCESSES},
        {.title = "two processes wait for X or Y, a third sets both",
         .roles = {{waits, X | Y}, {waits, X | Y}, {sets, X | Y}},
         .placement = PLACE_PROCESSES},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

/* ---- Cost ---- */

static void count_woken(void *shared, const struct operation *operation,
                        const struct effect *effect)
{
    struct books *books = shared;
    const uint32_t task = task_index();
    (void)operation;
    if (!books->setting[task])
        return;
    books->woken[task] += effect->woken;
    SCENARIO_CHECK(books->woken[task] <= 1, FINDING_OVER_BUDGET,
                   "One event_set by %s wakes %u tasks, and only one can take the event.",
                   task_name(), books->woken[task]);
}

static void forbid_calls_in_waits(void *shared, const struct operation *operation,
                                  const struct effect *effect)
{
    const struct books *books = shared;
    (void)effect;
    SCENARIO_CHECK(
        books->setting[task_index()] || !operation_is_system_call(operation), FINDING_OVER_BUDGET,
        "%s's event_wait_any makes a system call although an event was set already.", task_name());
}

static void sets_and_waits_twice(void *books, uint32_t events)
{
    sets(books, events);
    waits_twice(books, X | Y | Z);
}

static void wakes_one_and_only_when_needed(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a task waits for events that are set already",
         .roles = {{sets_and_waits_twice, Y | Z}},
         .observe = forbid_calls_in_waits},
        {.title = "three sleepers are let through one by one",
         .roles = {{waits, X | Y}, {waits, X | Y}, {waits, Y}, {frees_the_rest}},
         .observe = count_woken},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

static struct kunit_case cases[] = {
    KUNIT_CASE(takes_exactly_one),
    KUNIT_CASE(no_wake_is_swallowed),
    KUNIT_CASE(gives_up_at_the_deadline),
    KUNIT_CASE(survives_bad_luck),
    KUNIT_CASE(set_publishes_data),
    KUNIT_CASE(works_between_processes),
    KUNIT_CASE(wakes_one_and_only_when_needed),
    {0},
};

static struct kunit_suite suite = {.name = "waitv", .test_cases = cases};
kunit_test_suite(suite);
