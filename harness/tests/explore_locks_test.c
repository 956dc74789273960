/* Each of the explorer's detectors on a wrong lock, and right locks that might trip them. */
#include "fixtures/explore_locks.h"

#include "explore/explore.h"
#include "support/explore_brute_force.h"

#include <futexlab/kunit.h>
#include <string.h>

struct books {
    struct section section;
    struct tally entries;
};

static lock_function *lock;
static lock_function *unlock;
static struct outcome outcome;
static struct outcome again;

static void create(void *books)
{
    (void)books;
    memset(object_create(0, sizeof(struct lock), "lock"), 0, sizeof(struct lock));
}

static void take_turn(void *shared, uint32_t freed_after)
{
    struct books *books = shared;
    lock(object_at(0));
    section_enter(&books->section);
    const bool is_last = freed_after != 0 && tally_add(&books->entries, 1) == (int32_t)freed_after;
    section_leave(&books->section);
    unlock(object_at(0));
    if (is_last)
        object_release(0);
}

static struct scenario turns(uint32_t count, lock_function *locking, lock_function *unlocking)
{
    struct scenario scenario = {.title = "turns",
                                .books_size = sizeof(struct books),
                                .setup = create,
                                .step_budget = 100000};
    for (uint32_t task = 0; task < count; task++)
        scenario.roles[task].run = take_turn;
    lock = locking;
    unlock = unlocking;
    return scenario;
}

static void expect_passes(struct kunit *test, struct scenario scenario)
{
    explore_search(&scenario, &outcome);
    KUNIT_EXPECT_EQ_MSG(test, outcome.verdict, VERDICT_PASS, "%s%s %s", outcome.reason,
                        outcome.finding.message, outcome.schedule);
}

/* Whatever is found must also come back, word for word, from its schedule. */
static void expect_finds(struct kunit *test, struct scenario scenario, enum finding_kind kind,
                         const char *words)
{
    explore_search(&scenario, &outcome);
    KUNIT_EXPECT_STREQ_MSG(test, finding_kind_name(outcome.finding.kind), finding_kind_name(kind),
                           "%s%s", outcome.reason, outcome.finding.message);
    KUNIT_EXPECT_TRUE_MSG(test, strstr(outcome.finding.message, words) != NULL, "%s",
                          outcome.finding.message);
    explore_replay(&scenario, outcome.schedule, &again);
    KUNIT_EXPECT_STREQ(test, again.finding.message, outcome.finding.message);
    KUNIT_EXPECT_EQ(test, again.trace.row_count, outcome.trace.row_count);
}

static void passes_right_locks(struct kunit *test)
{
    lock_function *const right[] = {
        lock_plainly,    lock_after_long_spin,    lock_after_timed_spin,
        lock_after_naps, lock_after_busy_updates, lock_with_backup_timeout};
    for (size_t index = 0; index < sizeof right / sizeof right[0]; index++) {
        struct scenario scenario = turns(3, right[index], unlock_plainly);
        scenario.faults =
            (struct faults){.interruptions = 1, .weak_failures = 1, .stale_values = 1};
        expect_passes(test, scenario);
    }
}

static void keeps_statics_and_thread_locals_apart(struct kunit *test)
{
    struct scenario scenario = turns(3, lock_static, unlock_static);
    expect_passes(test, scenario);
    scenario.placement = PLACE_PROCESSES;
    expect_finds(test, scenario, FINDING_TWO_HOLDERS, "still inside");

    scenario = turns(3, lock_queued, unlock_queued);
    expect_passes(test, scenario);
    KUNIT_EXPECT_TRUE(test, outcome.coverage.complete);
    scenario.placement = PLACE_PROCESSES;
    expect_finds(test, scenario, FINDING_CRASH, "another process");
}

static void finds_hangs(struct kunit *test)
{
    expect_passes(test, turns(2, lock_retaking_as_one, unlock_plainly));
    expect_finds(test, turns(3, lock_retaking_as_one, unlock_plainly), FINDING_LOST_WAKEUP,
                 "lock.word for ever");
    KUNIT_EXPECT_LE(test, outcome.trace.row_count, 15);
    expect_finds(test, turns(2, lock_plainly, unlock_waking_privately), FINDING_LOST_WAKEUP,
                 "private");
    expect_finds(test, turns(2, lock_plainly, unlock_keeping_the_word), FINDING_DEADLOCK,
                 "sleep again");
    expect_finds(test, turns(2, lock_with_backup_timeout, unlock_waking_privately),
                 FINDING_LOST_WAKEUP, "time-out");
}

static void finds_broken_exclusion(struct kunit *test)
{
    expect_finds(test, turns(2, lock_by_load_then_store, unlock_plainly), FINDING_TWO_HOLDERS,
                 "still inside");
    KUNIT_EXPECT_EQ(test, outcome.trace.row_count, 4);
    expect_finds(test, turns(2, lock_relaxed, unlock_plainly), FINDING_DATA_RACE, "nothing orders");
    KUNIT_EXPECT_TRUE(test, strstr(outcome.finding.question, "memory order on line") != NULL);
}

static void finds_only_with_the_fault_it_needs(struct kunit *test)
{
    struct scenario scenario = turns(2, lock_trusting_weak_cas, unlock_plainly);
    expect_passes(test, scenario);
    scenario.faults.weak_failures = 1;
    explore_search(&scenario, &outcome);
    KUNIT_EXPECT_TRUE(test,
                      outcome.verdict == VERDICT_FAIL && strstr(outcome.schedule, ":weak") != NULL);

    scenario = turns(2, lock_trusting_wait, unlock_plainly);
    expect_passes(test, scenario);
    scenario.faults.interruptions = 1;
    expect_finds(test, scenario, FINDING_TWO_HOLDERS, "still inside");

    scenario = turns(2, lock_counted, unlock_counted_weakly);
    expect_passes(test, scenario);
    scenario.faults.stale_values = 1;
    expect_finds(test, scenario, FINDING_LOST_WAKEUP, "for ever");
}

static void finds_waiting_without_sleeping(struct kunit *test)
{
    expect_finds(test, turns(2, lock_spinning, unlock_plainly), FINDING_BUSY_WAIT, "spins");
    expect_finds(test, turns(2, lock_spinning_with_counter, unlock_plainly), FINDING_BUSY_WAIT,
                 "spins");
    expect_finds(test, turns(2, lock_polling, unlock_plainly), FINDING_BUSY_WAIT, "polls");
    KUNIT_EXPECT_LE(test, outcome.trace.row_count, 15);
    expect_finds(test, turns(2, lock_napping, unlock_plainly), FINDING_BUSY_WAIT, "polls");
    expect_finds(test, turns(1, lock_stuck, unlock_plainly), FINDING_BUSY_WAIT, "endless loop");
    expect_finds(test, turns(2, lock_looping_for_ever, unlock_plainly), FINDING_BUSY_WAIT,
                 "endless loop");
}

static void call_without_end(void *books)
{
    (void)books;
    while (word_wait(object_at(0), 7) != 0)
        ;
}

static void keeps_the_traces_of_endless_loops_short(struct kunit *test)
{
    struct scenario scenario = turns(1, lock_walking_a_ring, unlock_plainly);
    explore_search(&scenario, &outcome);
    KUNIT_EXPECT_EQ(test, outcome.finding.kind, FINDING_BUSY_WAIT);
    KUNIT_EXPECT_LE(test, outcome.trace.row_count, 15);

    scenario = turns(1, lock_plainly, unlock_plainly);
    scenario.finish = call_without_end;
    expect_finds(test, scenario, FINDING_DEADLOCK, "should return at once");
    KUNIT_EXPECT_LE(test, outcome.trace.row_count, 15);
}

static void create_and_call_without_end(void *books)
{
    create(books);
    call_without_end(books);
}

static void asks_what_a_lone_call_waits_for(struct kunit *test)
{
    struct scenario scenario = turns(1, lock_plainly, unlock_plainly);
    scenario.finish = call_without_end;
    explore_search(&scenario, &outcome);
    KUNIT_EXPECT_NOT_NULL(test, strstr(outcome.finding.question, "All tasks have finished"));
    scenario.setup = create_and_call_without_end;
    explore_search(&scenario, &outcome);
    KUNIT_EXPECT_NOT_NULL(test, strstr(outcome.finding.question, "No task has started"));
}

static void allows_spinning_where_told(struct kunit *test)
{
    struct scenario scenario = turns(3, lock_spinning_with_counter, unlock_plainly);
    scenario.may_spin = true;
    expect_passes(test, scenario);
    lock = lock_peeking_plainly;
    expect_finds(test, scenario, FINDING_DATA_RACE, "plain read");
    lock = lock_spinning;
    unlock = unlock_keeping_the_word;
    expect_finds(test, scenario, FINDING_DEADLOCK, "for ever");
}

static void finds_livelock(struct kunit *test)
{
    expect_finds(test, turns(3, lock_toggling, unlock_plainly), FINDING_LIVELOCK, "each other");
    struct scenario scenario = turns(3, lock_counting, unlock_plainly);
    expect_finds(test, scenario, FINDING_LIVELOCK, "each other");
    explore_replay(&scenario, "A B C (B2 C2)*", &outcome);
    KUNIT_EXPECT_EQ(test, outcome.finding.kind, FINDING_LIVELOCK);
    explore_view(&scenario, "A B C B2 C2 B2 C2", &outcome);
    KUNIT_EXPECT_EQ(test, outcome.finding.kind, FINDING_LIVELOCK);
    scenario.may_livelock = true;
    expect_passes(test, scenario);
    KUNIT_EXPECT_FALSE(test, outcome.coverage.complete);
}

static void finds_bad_memory(struct kunit *test)
{
    expect_finds(test, turns(1, lock_through_null, unlock_plainly), FINDING_CRASH, "null pointer");
    expect_finds(test, turns(1, lock_trapping, unlock_plainly), FINDING_CRASH, "SIG");
    expect_finds(test, turns(1, lock_recursing, unlock_plainly), FINDING_CRASH, "stack runs out");
    expect_finds(test, turns(1, lock_overrunning, unlock_plainly), FINDING_CRASH,
                 "outside the object");
    expect_finds(test, turns(1, lock_using_freed_heap, unlock_plainly), FINDING_USE_AFTER_RELEASE,
                 "freed");

    struct scenario scenario = turns(2, lock_plainly, unlock_plainly);
    scenario.roles[0].argument = scenario.roles[1].argument = 2;
    expect_passes(test, scenario);
    unlock = unlock_touching_afterwards;
    expect_finds(test, scenario, FINDING_USE_AFTER_RELEASE, "lock.waiters");
}

static void never_calls_a_cut_off_search_complete(struct kunit *test)
{
    struct scenario scenario = turns(3, lock_plainly, unlock_plainly);
    expect_passes(test, scenario);
    KUNIT_EXPECT_STREQ(test, outcome.coverage.summary, "all schedules");
    scenario.step_budget = 1000;
    expect_passes(test, scenario);
    KUNIT_EXPECT_FALSE(test, outcome.coverage.complete);
    KUNIT_EXPECT_GT(test, outcome.coverage.random_runs, 0);
    KUNIT_EXPECT_TRUE(test, strstr(outcome.coverage.summary, "all with up to") != NULL);
}

static void says_when_a_schedule_does_not_fit(struct kunit *test)
{
    static const char *const misfits[][2] = {
        {"A B9", "step 5 is B, but it is asleep"},
        {"A3", "it has finished"},
        {"D", "no such task"},
        {"A:weak", "no such choice"},
        {"A:spurious", "cannot happen"},
        {"A (B)*", "asleep"},
        {"A?", "cannot be read"},
    };
    const struct scenario scenario = turns(2, lock_plainly, unlock_plainly);
    for (size_t index = 0; index < sizeof misfits / sizeof misfits[0]; index++) {
        explore_replay(&scenario, misfits[index][0], &outcome);
        KUNIT_EXPECT_EQ(test, outcome.verdict, VERDICT_MISFIT);
        KUNIT_EXPECT_TRUE_MSG(test, strstr(outcome.reason, misfits[index][1]) != NULL, "%s",
                              outcome.reason);
    }
}

static void use_own_frame_then_fail(void *shared, uint32_t unused)
{
    struct datum local;
    (void)shared;
    (void)unused;
    datum_write(&local, 1);
    task_pause();
    scenario_fail(FINDING_WRONG_RESULT, "%s got through.", task_name());
}

static void replays_a_task_that_begins_in_its_own_frame(struct kunit *test)
{
    const struct scenario scenario = {.title = "own frame", .roles = {{use_own_frame_then_fail}}};
    expect_finds(test, scenario, FINDING_WRONG_RESULT, "got through");
    KUNIT_EXPECT_STREQ(test, outcome.schedule, "A");
}

static void shows_the_next_moves(struct kunit *test)
{
    const struct scenario scenario = turns(3, lock_plainly, unlock_plainly);
    explore_view(&scenario, "A B3 C3 A", &outcome);
    KUNIT_ASSERT_EQ(test, outcome.view.move_count, 2);
    KUNIT_EXPECT_STREQ(test, outcome.view.moves[0].row.action, "WAKE 1, wakes B");
    KUNIT_EXPECT_STREQ(test, outcome.view.moves[1].token, "A:wakes=C");
    KUNIT_EXPECT_STREQ(test, outcome.view.words[0].value, "0");
    KUNIT_EXPECT_EQ(test, outcome.trace.tasks[2].state, TASK_ASLEEP);
}

static void agrees_with_brute_force(struct kunit *test)
{
    lock_function *const pairs[][2] = {
        {lock_plainly, unlock_plainly},       {lock_retaking_as_one, unlock_plainly},
        {lock_trusting_wait, unlock_plainly}, {lock_relaxed, unlock_plainly},
        {lock_queued, unlock_queued},         {lock_counted, unlock_counted_weakly},
    };
    for (uint32_t index = 0; index < 2 * sizeof pairs / sizeof pairs[0]; index++) {
        struct scenario scenario = turns(2, pairs[index / 2][0], pairs[index / 2][1]);
        scenario.faults = (struct faults){.interruptions = index % 2, .stale_values = index % 2};
        const struct brute_force totals = brute_force(&scenario, 1000000);
        explore_search(&scenario, &outcome);
        KUNIT_ASSERT_TRUE(test, totals.finished);
        KUNIT_EXPECT_EQ(test, outcome.verdict, totals.failures != 0 ? VERDICT_FAIL : VERDICT_PASS);
    }
}

static const struct kunit_case cases[] = {
    KUNIT_CASE(passes_right_locks),
    KUNIT_CASE(keeps_statics_and_thread_locals_apart),
    KUNIT_CASE(finds_hangs),
    KUNIT_CASE(finds_broken_exclusion),
    KUNIT_CASE(finds_only_with_the_fault_it_needs),
    KUNIT_CASE(finds_waiting_without_sleeping),
    KUNIT_CASE(keeps_the_traces_of_endless_loops_short),
    KUNIT_CASE(asks_what_a_lone_call_waits_for),
    KUNIT_CASE(allows_spinning_where_told),
    KUNIT_CASE(finds_livelock),
    KUNIT_CASE(finds_bad_memory),
    KUNIT_CASE(never_calls_a_cut_off_search_complete),
    KUNIT_CASE(says_when_a_schedule_does_not_fit),
    KUNIT_CASE(replays_a_task_that_begins_in_its_own_frame),
    KUNIT_CASE(shows_the_next_moves),
    KUNIT_CASE(agrees_with_brute_force),
    {0},
};

static struct kunit_suite suite = {.name = "explore_locks", .test_cases = cases};
kunit_test_suite(suite);
