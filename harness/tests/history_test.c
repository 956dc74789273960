/* The history checker, driven by hand and compared with a search of every order. */
#include "core/task.h"

#include <futexlab/history.h>
#include <futexlab/kunit.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

enum {
    A,
    B,
    C
};
enum {
    UP,
    DOWN,
    TRYDOWN,
    APPEND,
    COUNT_WAITERS
};

/* A semaphore. APPEND makes the state depend on the order of calls. */
static void rule(const struct turn *turn)
{
    const uint32_t permits = turn->state;

    if (turn->call == UP)
        turn_allow(turn, permits + 1, 0);
    if (turn->call == DOWN && permits > 0)
        turn_allow(turn, permits - 1, 0);
    if (turn->call == TRYDOWN)
        turn_allow(turn, permits - (permits > 0), permits > 0);
    if (turn->call == APPEND)
        turn_allow(turn, permits * SCENARIO_MAX_TASKS + turn->argument, 0);
    if (turn->call == COUNT_WAITERS)
        turn_allow(turn, permits, turn->waiting);
}

static const struct specified_call calls[] = {
    [UP] = {.name = "up"},
    [DOWN] = {.name = "down", .blocks = true, .overslept = "overslept"},
    [TRYDOWN] = {.name = "trydown", .impossible = {[false] = "missed a permit"}},
    [APPEND] = {.name = "append"},
    [COUNT_WAITERS] = {.name = "count"},
};

static const struct specification semaphore = {rule, calls};

/* ---- An engine in which the test plays every task ---- */

static struct history history;
static struct task_context task;
static jmp_buf on_failure;
static bool stale;

static uint64_t perform(void)
{
    if (task_operation.kind == OP_FAIL)
        longjmp(on_failure, 1);
    return task_operation.kind == OP_SAW_STALE && stale;
}

static void start_with(uint32_t state)
{
    static const struct engine engine = {.perform = perform};

    active_engine = &engine;
    current_task = &task;
    stale = false;
    history_init(&history, state);
}

static void begin(uint32_t index, uint8_t call)
{
    task.index = index;
    history_begin(&history, &semaphore, call, (uint8_t)index);
}

static enum finding_kind end(uint32_t index, uint32_t result)
{
    task.index = index;
    if (setjmp(on_failure))
        return task_failure.kind;
    history_end(&history, &semaphore, result);
    return FINDING_NONE;
}

static enum finding_kind whole_call(uint32_t index, uint8_t call, uint32_t result)
{
    begin(index, call);
    return end(index, result);
}

/* The blocked tasks, or -1 after a finding. */
static int blocked_tasks(void)
{
    if (setjmp(on_failure))
        return -1;
    return (int)history_await_blocked(&history, &semaphore);
}

/* ---- Examples ---- */

static void names_an_impossible_result(struct kunit *test)
{
    start_with(1);
    KUNIT_EXPECT_EQ(test, whole_call(B, TRYDOWN, false), FINDING_WRONG_RESULT);
    KUNIT_EXPECT_STREQ(test, task_failure.message, "B's trydown missed a permit.");

    start_with(0);
    KUNIT_EXPECT_EQ(test, whole_call(A, DOWN, 0), FINDING_EARLY_RETURN);

    start_with(0);
    KUNIT_EXPECT_EQ(test, whole_call(A, UP, HISTORY_RESULTS), FINDING_WRONG_RESULT);
}

static void a_call_under_way_takes_effect_once(struct kunit *test)
{
    start_with(0);
    begin(A, UP);
    KUNIT_EXPECT_EQ(test, whole_call(B, TRYDOWN, false), FINDING_NONE);
    KUNIT_EXPECT_EQ(test, whole_call(B, TRYDOWN, true), FINDING_NONE);
    KUNIT_EXPECT_EQ(test, whole_call(B, TRYDOWN, true), FINDING_WRONG_RESULT);
}

static void tells_blocked_from_overslept(struct kunit *test)
{
    start_with(0);
    begin(B, DOWN);
    begin(C, DOWN);
    KUNIT_EXPECT_EQ(test, blocked_tasks(), 1 << B | 1 << C);
    whole_call(A, UP, 0);
    end(B, 0);
    KUNIT_EXPECT_EQ(test, blocked_tasks(), 1 << C);
    whole_call(A, UP, 0);
    KUNIT_EXPECT_EQ(test, blocked_tasks(), -1);
    KUNIT_EXPECT_EQ(test, task_failure.kind, FINDING_LOST_WAKEUP);
    KUNIT_EXPECT_STREQ(test, task_failure.message, "C's down overslept.");
}

static void counts_only_waiters_that_are_unserved(struct kunit *test)
{
    start_with(1);
    begin(A, DOWN);
    begin(B, DOWN);
    KUNIT_EXPECT_EQ(test, whole_call(C, COUNT_WAITERS, 2), FINDING_NONE);
    KUNIT_EXPECT_EQ(test, whole_call(C, COUNT_WAITERS, 1), FINDING_NONE);
    KUNIT_EXPECT_EQ(test, whole_call(C, COUNT_WAITERS, 0), FINDING_WRONG_RESULT);
}

static void forgets_how_it_came_about(struct kunit *test)
{
    start_with(1);
    begin(A, DOWN);
    begin(B, TRYDOWN);
    const struct history direct = history;

    start_with(0);
    begin(C, UP);
    whole_call(A, TRYDOWN, false);
    end(C, 0);
    begin(B, TRYDOWN);
    begin(A, DOWN);
    KUNIT_EXPECT_EQ(test, memcmp(&history.possible, &direct.possible, sizeof direct.possible), 0);
    KUNIT_EXPECT_EQ(test, memcmp(history.tasks, direct.tasks, sizeof direct.tasks), 0);
}

static void passes_after_a_stale_read(struct kunit *test)
{
    start_with(1);
    begin(A, TRYDOWN);
    stale = true;
    KUNIT_EXPECT_EQ(test, end(A, false), FINDING_NONE);
    begin(B, DOWN);
    KUNIT_EXPECT_EQ(test, blocked_tasks(), 1 << B);
}

static void passes_when_too_many_orders_are_possible(struct kunit *test)
{
    start_with(0);
    for (uint32_t index = 0; index < 4; index++)
        begin(index + 1, APPEND);
    for (uint32_t index = 0; index < 4; index++)
        KUNIT_EXPECT_EQ(test, end(index + 1, 0), FINDING_NONE);
    KUNIT_EXPECT_EQ(test, whole_call(A, TRYDOWN, false), FINDING_NONE);
}

static void passes_when_the_state_grows_too_large(struct kunit *test)
{
    start_with(HISTORY_STATES - 1);
    KUNIT_EXPECT_EQ(test, whole_call(A, UP, 0), FINDING_NONE);
    KUNIT_EXPECT_EQ(test, whole_call(A, TRYDOWN, true), FINDING_NONE);

    start_with(HISTORY_STATES);
    KUNIT_EXPECT_EQ(test, whole_call(A, DOWN, 0), FINDING_NONE);
}

/* ---- Random histories ---- */

enum {
    TASKS = 3,
    RECORDS = 7,
    TRIALS = 5000
};

struct record {
    uint8_t call;
    uint32_t result;
    int began;
    int ended;
};

static bool may_come_next(const struct record *records, uint32_t left, int chosen)
{
    for (int other = 0; other < RECORDS; other++)
        if (left >> other & 1 && records[other].ended < records[chosen].began)
            return false;
    return left >> chosen & 1;
}

static bool some_order_explains(const struct record *records, uint32_t left, int permits)
{
    for (int i = 0; i < RECORDS; i++) {
        const bool takes = records[i].call == DOWN || records[i].result;
        const bool fits = records[i].call == UP || takes == (permits > 0);
        if (fits && may_come_next(records, left, i) &&
            some_order_explains(records, left & ~(1U << i),
                                permits + (records[i].call == UP) - takes))
            return true;
    }
    return left == 0;
}

/* Makes up calls and results, records them, and returns whether the checker accepts them. */
static bool play_at_random(struct record *records, unsigned *seed)
{
    struct record *under_way[TASKS] = {0};
    bool accepted = true;

    for (int now = 0, begun = 0, ended = 0; ended < RECORDS; now++) {
        const uint32_t index = (uint32_t)rand_r(seed) % TASKS;
        if (under_way[index]) {
            under_way[index]->ended = now;
            accepted &= end(index, under_way[index]->result) == FINDING_NONE;
            under_way[index] = NULL;
            ended++;
        } else if (begun < RECORDS) {
            const uint8_t call = (uint8_t)(rand_r(seed) % (TRYDOWN + 1));
            records[begun] = (struct record){call, call == TRYDOWN && rand_r(seed) % 2, now, 0};
            under_way[index] = &records[begun++];
            begin(index, call);
        }
    }
    return accepted;
}

static void agrees_with_a_search_of_every_order(struct kunit *test)
{
    unsigned seed = 1;
    int acceptances = 0;

    for (int trial = 0; trial < TRIALS; trial++) {
        struct record records[RECORDS];
        start_with(1);
        const bool accepted = play_at_random(records, &seed);
        KUNIT_ASSERT_EQ(test, accepted, some_order_explains(records, (1U << RECORDS) - 1, 1));
        acceptances += accepted;
    }
    KUNIT_EXPECT_GT(test, acceptances, TRIALS / 10);
    KUNIT_EXPECT_LT(test, acceptances, TRIALS - TRIALS / 10);
}

static struct kunit_case cases[] = {
    KUNIT_CASE(names_an_impossible_result),
    KUNIT_CASE(a_call_under_way_takes_effect_once),
    KUNIT_CASE(tells_blocked_from_overslept),
    KUNIT_CASE(counts_only_waiters_that_are_unserved),
    KUNIT_CASE(forgets_how_it_came_about),
    KUNIT_CASE(passes_after_a_stale_read),
    KUNIT_CASE(passes_when_too_many_orders_are_possible),
    KUNIT_CASE(passes_when_the_state_grows_too_large),
    KUNIT_CASE(agrees_with_a_search_of_every_order),
    {0},
};

static struct kunit_suite suite = {.name = "history", .test_cases = cases};
kunit_test_suite(suite);
