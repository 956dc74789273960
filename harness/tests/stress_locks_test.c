/* The stress engine on right and wrong locks, and on a machine that misbehaves. */
#include "fixtures/stress_locks.h"

#include "support/stress_expect.h"

#include <sched.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

struct books {
    struct section section;
    struct tally entries;
};

static lock_function *lock;
static lock_function *unlock;

static void create(void *books)
{
    (void)books;
    *(struct lock *)object_create(0, sizeof(struct lock), "lock") = (struct lock){0};
}

static void take_turns(void *shared, uint32_t rounds)
{
    struct books *books = shared;

    for (uint32_t round = 0; round < rounds; round++) {
        lock(object_at(0));
        section_enter(&books->section);
        section_leave(&books->section);
        unlock(object_at(0));
    }
}

static void hold_until_quiet(void *shared, uint32_t unused)
{
    struct books *books = shared;

    (void)unused;
    lock(object_at(0));
    section_enter(&books->section);
    tally_add(&books->entries, 1);
    await_quiet();
    section_leave(&books->section);
    unlock(object_at(0));
}

static void arrive_late(void *shared, uint32_t rounds)
{
    await_tally(&((struct books *)shared)->entries, 1);
    take_turns(shared, rounds);
}

static struct scenario turns(lock_function *locking, lock_function *unlocking)
{
    lock = locking;
    unlock = unlocking;
    return (struct scenario){.setup = create,
                             .roles = {{take_turns, 1}, {take_turns, 1}, {take_turns, 1}}};
}

static struct scenario long_hold(lock_function *locking, lock_function *unlocking)
{
    lock = locking;
    unlock = unlocking;
    return (struct scenario){.setup = create, .roles = {{hold_until_quiet}, {arrive_late, 1}}};
}

static void right_locks_pass(struct kunit *test)
{
    for (enum placement place = PLACE_THREADS; place <= PLACE_MIXED; place++) {
        struct scenario scenario = turns(right_lock, right_unlock);
        scenario.placement = place;
        scenario.faults = (struct faults){.interruptions = 2, .weak_failures = 2};
        expect_stress_passes(test, scenario);
    }
    expect_stress_passes(test, long_hold(spins_long_then_sleeps, right_unlock));
    expect_stress_passes(test, long_hold(naps_then_sleeps, right_unlock));
}

static void a_lost_wakeup_is_found_on_every_seed(struct kunit *test)
{
    for (uint64_t seed = 1; seed <= 20; seed++) {
        const struct outcome *outcome = stress_with(turns(retakes_as_one, right_unlock), seed, 200);
        KUNIT_EXPECT_EQ(test, outcome->finding.kind, FINDING_LOST_WAKEUP);
        KUNIT_EXPECT_EQ(test, outcome->finding.line, line_of_retaking_wait);
    }
}

static void and_on_one_core(struct kunit *test)
{
    cpu_set_t all;
    cpu_set_t one;

    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    KUNIT_ASSERT_EQ(test, sched_getaffinity(0, sizeof all, &all), 0);
    KUNIT_ASSERT_EQ(test, sched_setaffinity(0, sizeof one, &one), 0);
    a_lost_wakeup_is_found_on_every_seed(test);
    sched_setaffinity(0, sizeof all, &all);
}

static void a_hang_shows_who_sleeps_where(struct kunit *test)
{
    const struct trace *trace = &expect_stress_finds(test, long_hold(right_lock, wakes_privately),
                                                     FINDING_LOST_WAKEUP, "B sleeps forever")
                                     ->trace;

    KUNIT_EXPECT_EQ(test, trace->tasks[0].state, TASK_DONE);
    KUNIT_EXPECT_EQ(test, trace->tasks[1].state, TASK_ASLEEP);
    KUNIT_EXPECT_STREQ(test, trace->tasks[1].function, "right_lock");
    KUNIT_EXPECT_STREQ(test, trace->tasks[1].place, "lock.state");
    KUNIT_ASSERT_GT(test, trace->row_count, 4);
    KUNIT_EXPECT_STREQ(test, trace->rows[0].action, "CAS 0->1 ok");
    KUNIT_EXPECT_STREQ(test, trace->rows[trace->row_count - 1].action, "WAKE 1, wakes nobody");
    KUNIT_EXPECT_EQ(test, trace->rows[trace->row_count - 1].asleep, 1 << 1);
}

static void a_hang_that_no_wakeup_ends_is_a_deadlock(struct kunit *test)
{
    expect_stress_finds(test, long_hold(right_lock, wakes_only), FINDING_DEADLOCK, "B sleeps");
}

static void two_holders_are_found(struct kunit *test)
{
    expect_stress_finds(test, turns(tests_then_sets, right_unlock), FINDING_TWO_HOLDERS, "inside");
}

static void faults_come_only_where_allowed(struct kunit *test)
{
    struct scenario scenario = long_hold(trusts_a_wakeup, right_unlock);
    expect_stress_passes(test, scenario);
    scenario.faults.interruptions = 1;
    expect_stress_finds(test, scenario, FINDING_TWO_HOLDERS, "B gets in");

    scenario = turns(trusts_a_weak_cas, right_unlock);
    expect_stress_passes(test, scenario);
    scenario.faults.weak_failures = 1;
    expect_stress_finds(test, scenario, FINDING_TWO_HOLDERS, "inside");
}

static void endless_waiting_without_sleep_is_found(struct kunit *test)
{
    expect_stress_finds(test, long_hold(spins, right_unlock), FINDING_BUSY_WAIT, "B loops");
    expect_stress_finds(test, long_hold(waits_on_a_wrong_value, right_unlock), FINDING_BUSY_WAIT,
                        "B loops");
    expect_stress_finds(test, long_hold(polls, right_unlock), FINDING_BUSY_WAIT, "B naps");
    expect_stress_finds(test, long_hold(sleeps_briefly, right_unlock), FINDING_BUSY_WAIT, "B naps");
}

static void a_livelock_is_found(struct kunit *test)
{
    struct scenario scenario = long_hold(counts_and_retries, right_unlock);
    scenario.roles[2] = scenario.roles[1];
    expect_stress_finds(test, scenario, FINDING_LIVELOCK, "B and C loop");
}

static void spinning_may_be_allowed(struct kunit *test)
{
    struct scenario scenario = long_hold(spins, right_unlock);
    scenario.may_spin = true;
    expect_stress_passes(test, scenario);
    unlock = wakes_only;
    expect_stress_finds(test, scenario, FINDING_DEADLOCK, "B loops");
}

static void drop_reference(void *shared, uint32_t references)
{
    lock(object_at(0));
    const bool last = tally_add(&((struct books *)shared)->entries, 1) == (int32_t)references;
    unlock(object_at(0));
    if (last)
        object_release(0);
}

static void only_a_wake_may_follow_a_release(struct kunit *test)
{
    struct scenario scenario = turns(right_lock, right_unlock);
    scenario.roles[0] = scenario.roles[1] = scenario.roles[2] = (struct role){drop_reference, 3, 0};
    expect_stress_passes(test, scenario);
    unlock = looks_again;
    expect_stress_finds(test, scenario, FINDING_USE_AFTER_RELEASE, "the lock after it was freed");
}

/* The engine cannot tell this sleep from a long wait for a processor. */
static void hold_while_descheduled(void *shared, uint32_t microseconds)
{
    lock(object_at(0));
    tally_add(&((struct books *)shared)->entries, 1);
    usleep(microseconds);
    unlock(object_at(0));
}

static void waiting_for_a_slow_task_proves_nothing(struct kunit *test)
{
    lock_function *const waiters[] = {right_lock, spins, polls};

    for (size_t i = 0; i < sizeof waiters / sizeof *waiters; i++) {
        struct scenario scenario = long_hold(waiters[i], right_unlock);
        scenario.roles[0] = (struct role){hold_while_descheduled, 400000, false};
        KUNIT_EXPECT_EQ(test, stress_with(scenario, 1, 1)->verdict, VERDICT_PASS);
    }
}

/* Stops its own process, so that the wake falls while B is off its futex. */
static void wake_across_a_stop(void *books, uint32_t unused)
{
    (void)books;
    (void)unused;
    await_asleep(1);
    const pid_t process = getpid();
    if (fork() == 0) {
        kill(process, SIGSTOP);
        usleep(2000);
        kill(process, SIGCONT);
        _exit(0);
    }
    wait(NULL);
    scenario_fail(FINDING_WRONG_RESULT, "The wake missed B.");
}

static void sleep_on_the_word(void *books, uint32_t unused)
{
    (void)books;
    (void)unused;
    word_wait(object_at(0), 0);
}

static void a_stopped_run_fails_nobody(struct kunit *test)
{
    const struct scenario scenario = {.setup = create,
                                      .roles = {{wake_across_a_stop}, {sleep_on_the_word}}};
    const struct outcome *outcome = stress_with(scenario, 1, 1);

    KUNIT_EXPECT_EQ(test, outcome->verdict, VERDICT_SKIPPED);
    KUNIT_EXPECT_STREQ(test, outcome->reason, "the test was stopped and continued");
}

static _Atomic uint32_t *arrivals;

static void linger(void *books, uint32_t unused)
{
    (void)books;
    (void)unused;
    atomic_fetch_add(arrivals, 1);
    for (;;)
        pause();
}

static void a_killed_runner_leaves_no_process(struct kunit *test)
{
    const struct scenario scenario = {.roles = {{linger}, {linger}, {linger}},
                                      .placement = PLACE_PROCESSES};

    arrivals = mmap(NULL, 4, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    KUNIT_ASSERT_EQ(test, prctl(PR_SET_CHILD_SUBREAPER, 1), 0);
    const pid_t runner = fork();
    if (runner == 0)
        _exit(stress_with(scenario, 1, 1)->verdict);
    while (atomic_load(arrivals) < 3)
        usleep(1000);
    kill(runner, SIGKILL);

    int ended = 0;
    while (wait(NULL) > 0)
        ended++;
    KUNIT_EXPECT_EQ(test, ended, 4);
    prctl(PR_SET_CHILD_SUBREAPER, 0);
}

static void be_killed_from_outside(void *books, uint32_t unused)
{
    (void)books;
    (void)unused;
    raise(SIGKILL);
}

static void a_lost_process_is_an_error(struct kunit *test)
{
    struct scenario scenario = turns(right_lock, right_unlock);
    scenario.placement = PLACE_PROCESSES;
    scenario.roles[2].run = be_killed_from_outside;
    const struct outcome *outcome = stress_with(scenario, 1, 1);

    KUNIT_EXPECT_EQ(test, outcome->verdict, VERDICT_ERROR);
    KUNIT_EXPECT_NOT_NULL(test, strstr(outcome->reason, "signal 9"));
}

static struct kunit_case cases[] = {
    KUNIT_CASE(right_locks_pass),
    KUNIT_CASE(a_lost_wakeup_is_found_on_every_seed),
    KUNIT_CASE(and_on_one_core),
    KUNIT_CASE(a_hang_shows_who_sleeps_where),
    KUNIT_CASE(a_hang_that_no_wakeup_ends_is_a_deadlock),
    KUNIT_CASE(two_holders_are_found),
    KUNIT_CASE(faults_come_only_where_allowed),
    KUNIT_CASE(endless_waiting_without_sleep_is_found),
    KUNIT_CASE(a_livelock_is_found),
    KUNIT_CASE(spinning_may_be_allowed),
    KUNIT_CASE(only_a_wake_may_follow_a_release),
    KUNIT_CASE(waiting_for_a_slow_task_proves_nothing),
    KUNIT_CASE(a_stopped_run_fails_nobody),
    KUNIT_CASE(a_lost_process_is_an_error),
    KUNIT_CASE(a_killed_runner_leaves_no_process),
    {0},
};
static struct kunit_suite suite = {.name = "stress_locks", .test_cases = cases};
kunit_test_suite(suite);
