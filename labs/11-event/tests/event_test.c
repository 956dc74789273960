#include "calls.h"
#include "crowd.h"
#include "event.h"
#include "many_sleeps.h"
#include "series.h"

enum {
    STEP_BUDGET = 120000
};

static const struct scenario manual = {
    .books_size = sizeof(struct books),
    .setup = setup_manual,
    .step_budget = STEP_BUDGET,
};
static const struct scenario automatic = {
    .books_size = sizeof(struct books),
    .setup = setup_auto,
    .step_budget = STEP_BUDGET,
};

/* ---- Results ---- */

static void sets_and_waits(void *books, uint32_t rounds)
{
    while (rounds-- > 0) {
        checked_set(books);
        checked_wait(books);
    }
}

static void sets_twice_and_waits(void *books, uint32_t times)
{
    sets(books, 2);
    waits(books, times);
}

static void pulses(void *books, uint32_t times)
{
    while (times-- > 0) {
        checked_set(books);
        checked_reset(books);
    }
}

static void pulses_and_waits(void *books, uint32_t times)
{
    pulses(books, times);
    checked_wait(books);
}

static void resets_around_a_set(void *books, uint32_t rounds)
{
    while (rounds-- > 0) {
        checked_reset(books);
        checked_wait(books);
        checked_set(books);
        resets(books, 2);
    }
    checked_wait(books);
}

static void resets_and_waits(void *books, uint32_t times)
{
    checked_reset(books);
    waits(books, times);
}

static void waits_resets_and_waits(void *books, uint32_t times)
{
    checked_wait(books);
    resets_and_waits(books, times);
}

static void setup_auto_over_a_set_event(void *books)
{
    setup_auto(books);
    event_init(object_at(0), false);
    event_set(object_at(0));
    event_init(object_at(0), true);
}

static void manual_lets_all_through(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "one task waits for a manual-reset event, one sets it",
         .roles = {{waits, 2}, {sets, 1}}},
        {.title = "a manual-reset event is set twice, then waited for thrice",
         .roles = {{sets_twice_and_waits, 3}}},
        {.title = "three sleepers and one manual-reset set",
         .roles = {{waits, 1}, {waits, 1}, {waits, 1}, {frees_the_rest}}},
        {.title = "two wait for a manual-reset event, two set it",
         .roles = {{waits, 1}, {waits, 1}, {sets, 1}, {sets, 1}}},
    };
    const struct scenario crowd = {
        .title = "five sleepers and one manual-reset set",
        .roles = {{waits, 1}, {frees_the_rest}},
    };
    ASSERT_SERIES(test, &manual, scenarios);
    assert_with_base(test, &manual, crowd_gather(crowd));
}

static void auto_lets_one_through(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "one task waits twice for an auto-reset event",
         .roles = {{waits, 2}, {sets, 1}, {frees_the_rest}}},
        {.title = "an auto-reset event is set twice, then waited for twice",
         .roles = {{sets_twice_and_waits, 2}, {frees_the_rest}}},
        {.title = "an auto-reset event is made in the storage of a set manual-reset one",
         .setup = setup_auto_over_a_set_event,
         .roles = {{waits, 2}, {frees_the_rest}}},
        {.title = "two wait for an auto-reset event, which is set twice",
         .roles = {{waits, 1}, {waits, 1}, {sets, 2}, {frees_the_rest}}},
        {.title = "three sleepers leave an auto-reset event one by one",
         .roles = {{waits, 1}, {waits, 1}, {waits, 1}, {frees_the_rest}}},
        {.title = "two wait for an auto-reset event, two set it",
         .roles = {{waits, 1}, {waits, 1}, {sets, 1}, {sets, 1}, {frees_the_rest}}},
        {.title = "two tasks set and wait in turn while a third waits",
         .roles = {{sets_and_waits, 2}, {sets_and_waits, 1}, {waits, 1}, {frees_the_rest}}},
        {.title = "a task has to sleep on an auto-reset event 260 times",
         .roles = {{waits, MANY_SLEEPS}, {frees_the_rest}},
         .engines = ENGINES_EXPLORE,
         .step_budget = MANY_SLEEPS_BUDGET},
    };
    ASSERT_SERIES(test, &automatic, scenarios);
}

static void reset_closes_the_event(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a wait follows a set and a reset",
         .roles = {{pulses_and_waits, 1}, {frees_the_rest}}},
        {.title = "an event is reset when set and when unset",
         .roles = {{resets_around_a_set, 2}, {frees_the_rest}}},
        {.title = "a reset races with a set and a wait",
         .roles = {{waits, 1}, {resets_and_waits, 1}, {sets, 2}, {frees_the_rest}}},
        {.title = "two resets race, and the event is set again",
         .roles = {{pulses, 1}, {resets, 1}, {sets_and_waits, 1}, {frees_the_rest}}},
        {.title = "a waiter resets the event and waits again",
         .roles = {{waits_resets_and_waits, 1}, {waits, 1}, {sets, 1}, {frees_the_rest}}},
        {.title = "a reset meets a weak failure",
         .roles = {{pulses_and_waits, 1}, {frees_the_rest}},
         .faults = {.weak_failures = 2}},
    };
    ASSERT_SERIES(test, &manual, scenarios);
    ASSERT_SERIES(test, &automatic, scenarios);
}

/* ---- A set, and at once a reset ---- */

static void note_the_sleepers(struct books *books)
{
    await_quiet();
    task_note("all is quiet");
    for (uint32_t task = 0; task < SCENARIO_MAX_TASKS; task++)
        books->slept_through_set[task] = books->history.tasks[task].under_way;
}

static void check_the_sleepers_left(const struct books *books)
{
    await_quiet();
    task_note("all is quiet");
    for (uint32_t task = 0; task < SCENARIO_MAX_TASKS; task++)
        SCENARIO_CHECK(
            !books->slept_through_set[task], FINDING_LOST_WAKEUP,
            "%s was asleep when the event was set, and is still waiting after the reset.",
            task_name_of(task));
}

static void pulses_when_quiet(void *shared, uint32_t times)
{
    struct books *books = shared;
    note_the_sleepers(books);
    tally_add(&books->stage, 1);
    pulses(books, times);
    check_the_sleepers_left(books);
}

static void resets_meanwhile(void *shared, uint32_t times)
{
    struct books *books = shared;
    await_tally(&books->stage, 1);
    resets(books, times);
}

static void pulses_for_each_wait(void *books, uint32_t times)
{
    while (times-- > 0)
        pulses_when_quiet(books, 1);
}

/* These three let a reset that began before the sleeper came end after the set that frees it. */
static void sets_and_resets_slowly(void *shared, uint32_t times)
{
    struct books *books = shared;
    checked_set(books);
    tally_add(&books->stage, 1);
    resets(books, times);
}

static void resets_and_sets_for(void *shared, uint32_t sleeper)
{
    struct books *books = shared;
    resets_meanwhile(books, 1);
    tally_add(&books->stage, 1);
    await_asleep(sleeper);
    books->slept_through_set[sleeper] = true;
    checked_set(books);
    check_the_sleepers_left(books);
}

static void waits_once_unset(void *shared, uint32_t times)
{
    struct books *books = shared;
    await_tally(&books->stage, 2);
    waits(books, times);
}

static void sleepers_survive_a_reset(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a sleeper, then a set and at once a reset",
         .roles = {{waits, 1}, {pulses_when_quiet, 1}}},
        {.title = "a sleeper, then four sets and resets",
         .roles = {{waits, 1}, {pulses_when_quiet, 4}}},
        {.title = "a sleeper, then 128 sets and resets",
         .roles = {{waits, 1}, {pulses_when_quiet, 128}}},
        {.title = "two sleepers, two rounds of set and reset",
         .roles = {{waits, 2}, {waits, 1}, {pulses_for_each_wait, 2}}},
        {.title = "a sleeper, a set, and resets by two tasks",
         .roles = {{waits, 1}, {pulses_when_quiet, 1}, {resets_meanwhile, 1}}},
        {.title = "a slow reset outlasts another reset, a sleeper's arrival and a set",
         .roles = {{sets_and_resets_slowly, 1}, {resets_and_sets_for, 2}, {waits_once_unset, 1}}},
        {.title = "sleepers are interrupted around a set and a reset",
         .roles = {{waits, 1}, {waits, 1}, {pulses_when_quiet, 1}},
         .faults = {.interruptions = 1, .weak_failures = 1}},
    };
    ASSERT_SERIES(test, &manual, scenarios);
}

/* ---- Interruptions and weak failures ---- */

static void survives_bad_luck(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a waiter is interrupted",
         .roles = {{waits, 1}, {frees_the_rest}},
         .faults = {.interruptions = 3}},
        {.title = "a set and two waits meet weak failures",
         .roles = {{waits, 2}, {sets, 1}, {frees_the_rest}},
         .faults = {.weak_failures = 2}},
        {.title = "two waiters meet an interruption and a weak failure",
         .roles = {{waits, 1}, {waits, 1}, {sets, 1}, {frees_the_rest}},
         .faults = {.interruptions = 1, .weak_failures = 1}},
    };
    ASSERT_SERIES(test, &manual, scenarios);
    ASSERT_SERIES(test, &automatic, scenarios);
}

/* ---- Ordering ---- */

enum {
    NEWS = 42
};

static void writes_and_sets(void *shared, uint32_t unused)
{
    struct books *books = shared;
    (void)unused;
    datum_write(&books->message, NEWS);
    checked_set(books);
}

static void waits_and_reads(void *shared, uint32_t unused)
{
    struct books *books = shared;
    (void)unused;
    checked_wait(books);
    SCENARIO_CHECK(datum_read(&books->message) == NEWS, FINDING_EARLY_RETURN,
                   "%s's event_wait returned before the set that it was waiting for.", task_name());
}

static void writes_and_pulses(void *books, uint32_t unused)
{
    note_the_sleepers(books);
    writes_and_sets(books, unused);
    checked_reset(books);
    check_the_sleepers_left(books);
}

/* Telling by a tally orders nothing, so the task that resets knows nothing of the message. */
static void writes_sets_and_tells(void *shared, uint32_t unused)
{
    struct books *books = shared;
    note_the_sleepers(books);
    writes_and_sets(books, unused);
    tally_add(&books->stage, 1);
    check_the_sleepers_left(books);
}

/* The gate says "the event is unset again". It orders nothing from setter to waiter. */
static void serves_two_rounds(void *shared, uint32_t unused)
{
    struct books *books = shared;
    writes_and_sets(books, unused);
    gate_wait(&books->unset_again);
    writes_and_sets(books, unused);
}

static void receives_two_rounds(void *shared, uint32_t unused)
{
    struct books *books = shared;
    waits_and_reads(books, unused);
    checked_reset(books);
    datum_write(&books->message, 0);
    gate_open(&books->unset_again);
    waits_and_reads(books, unused);
}

static void set_publishes_data(struct kunit *test)
{
    static const struct scenario either[] = {
        {.title = "a task writes a message and sets, another waits and reads",
         .roles = {{waits_and_reads}, {writes_and_sets}},
         .faults = {.interruptions = 1, .stale_values = 2}},
        {.title = "two messages, with a reset between them",
         .roles = {{receives_two_rounds}, {serves_two_rounds}},
         .faults = {.stale_values = 1}},
    };
    static const struct scenario manual_only[] = {
        {.title = "two tasks wait for one message",
         .roles = {{waits_and_reads}, {waits_and_reads}, {writes_and_sets}},
         .faults = {.stale_values = 1}},
        {.title = "a message, a set and at once a reset",
         .roles = {{waits_and_reads}, {writes_and_pulses}},
         .faults = {.interruptions = 1, .stale_values = 1}},
        {.title = "a message, a set, and a reset by a third task",
         .roles = {{waits_and_reads}, {writes_sets_and_tells}, {resets_meanwhile, 1}},
         .faults = {.interruptions = 1}},
    };
    ASSERT_SERIES(test, &manual, either);
    ASSERT_SERIES(test, &automatic, either);
    ASSERT_SERIES(test, &manual, manual_only);
}

/* ---- Processes, and several events ---- */

static void setup_auto_beside_manual(void *books)
{
    setup_auto(books);
    event_init(object_create(1, event_size, "other"), false);
}

static void waits_twice_for_the_other(void *books, uint32_t unused)
{
    (void)unused;
    event_wait(object_at(1));
    event_wait(object_at(1));
    checked_set(books);
}

static void sets_the_other_and_waits(void *books, uint32_t times)
{
    task_pause();
    event_set(object_at(1));
    waits(books, times);
}

static void works_between_processes(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a process sleeps until another sets",
         .roles = {{waits, 1}, {frees_the_rest}},
         .placement = PLACE_PROCESSES},
        {.title = "two processes wait, a third sets and resets",
         .roles = {{waits, 1}, {waits, 1}, {pulses, 1}, {frees_the_rest}},
         .placement = PLACE_PROCESSES},
    };
    static const struct scenario two_events[] = {
        {.title = "an event of each kind, side by side",
         .setup = setup_auto_beside_manual,
         .roles = {{waits_twice_for_the_other}, {sets_the_other_and_waits, 2}, {frees_the_rest}},
         .placement = PLACE_MIXED},
    };
    ASSERT_SERIES(test, &manual, scenarios);
    ASSERT_SERIES(test, &automatic, scenarios);
    ASSERT_SERIES(test, &automatic, two_events);
}

static struct kunit_case cases[] = {
    KUNIT_CASE(manual_lets_all_through), KUNIT_CASE(auto_lets_one_through),
    KUNIT_CASE(reset_closes_the_event),  KUNIT_CASE(sleepers_survive_a_reset),
    KUNIT_CASE(survives_bad_luck),       KUNIT_CASE(set_publishes_data),
    KUNIT_CASE(works_between_processes), {0},
};

static struct kunit_suite suite = {.name = "event", .test_cases = cases};
kunit_test_suite(suite);
