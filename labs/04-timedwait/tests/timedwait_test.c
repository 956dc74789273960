#include "timedwait.h"

#include <errno.h>
#include <futexlab/kunit.h>
#include <futexlab/scenario.h>
#include <limits.h>

#define OLD_VALUE UINT32_C(5)
#define SMALLER UINT32_C(0)
#define LARGER UINT32_C(6)
#define TOP_BIT_SET (OLD_VALUE | UINT32_C(1) << 31)

enum {
    NANOSECONDS_PER_SECOND = 1000000000
};

struct books {
    struct tally changed; /* set just before the store */
    struct datum letter;
};

static void create_word(void *books)
{
    (void)books;
    word_store(object_create(0, sizeof(uint32_t), "word"), OLD_VALUE, memory_order_relaxed);
}

static void assert_on_word(struct kunit *test, struct scenario scenario)
{
    scenario.books_size = sizeof(struct books);
    scenario.setup = create_word;
    KUNIT_ASSERT_SCENARIO(test, &scenario);
}

static int checked_wait(struct books *books, struct deadline deadline)
{
    const int result = wait_while(object_at(0), OLD_VALUE, &deadline.relative);
    const bool expired = deadline_end();

    if (result == 0) {
        SCENARIO_CHECK(tally_read(&books->changed), FINDING_EARLY_RETURN,
                       "wait_while returns 0 to %s, but the word has not changed.", task_name());
        datum_read(&books->letter);
        return result;
    }
    SCENARIO_CHECK(result == ETIMEDOUT, FINDING_WRONG_RESULT,
                   "wait_while returns %d to %s, which is neither 0 nor ETIMEDOUT (%d).", result,
                   task_name(), ETIMEDOUT);
    SCENARIO_CHECK(expired, FINDING_WRONG_TIMEOUT,
                   "wait_while returns ETIMEDOUT to %s before its time is up.", task_name());
    return result;
}

static void wait_with(void *books, uint32_t patience)
{
    checked_wait(books, deadline_begin(patience));
}

static void wait_twice_with(void *books, uint32_t patience)
{
    wait_with(books, patience);
    wait_with(books, patience);
}

static void wait_nanoseconds(void *books, uint32_t nanoseconds)
{
    checked_wait(books, deadline_begin_after(nanoseconds));
}

/* The nanoseconds of the present and of the time-out add up to exactly one second. */
static void wait_until_next_second(void *books, uint32_t unused)
{
    const struct timespec now = deadline_begin(PATIENCE_NONE).absolute;

    (void)unused;
    deadline_end();
    wait_nanoseconds(books, NANOSECONDS_PER_SECOND - (uint32_t)now.tv_nsec);
}

static void change(void *shared, uint32_t value)
{
    struct books *books = shared;

    task_pause();
    datum_write(&books->letter, 1);
    tally_add(&books->changed, 1);
    word_store(object_at(0), value, memory_order_release);
    word_wake(object_at(0), INT_MAX);
}

static void change_when_quiet(void *books, uint32_t value)
{
    await_quiet();
    change(books, value);
}

static void wake_without_change(void *books, uint32_t times)
{
    (void)books;
    for (uint32_t time = 0; time < times; time++) {
        await_asleep(0);
        word_wake(object_at(0), INT_MAX);
    }
}

static void wake_then_change(void *books, uint32_t times)
{
    wake_without_change(books, times);
    change_when_quiet(books, SMALLER);
}

static void wait_before_and_after_change(void *books, uint32_t patience)
{
    wait_with(books, patience);
    change(books, TOP_BIT_SET);
    SCENARIO_CHECK(checked_wait(books, deadline_begin(patience)) == 0, FINDING_WRONG_RESULT,
                   "wait_while returns ETIMEDOUT to %s, but the word differed before the call.",
                   task_name());
}

static void returns_on_a_change(struct kunit *test)
{
    const struct scenario racing = {
        .title = "the word changes while a task begins a long wait",
        .roles = {{wait_with, PATIENCE_ENDLESS}, {change, LARGER}},
    };
    const struct scenario asleep = {
        .title = "two sleepers with long time-outs see the word change",
        .roles = {{wait_with, PATIENCE_ENDLESS},
                  {wait_with, PATIENCE_ENDLESS},
                  {change_when_quiet, SMALLER}},
        .faults = {.stale_values = 1},
    };

    assert_on_word(test, racing);
    assert_on_word(test, asleep);
}

static void times_out(struct kunit *test)
{
    const struct scenario twice = {
        .title = "a task times out, and does so again",
        .roles = {{wait_twice_with, PATIENCE_SHORT}},
    };
    const struct scenario fraction = {
        .title = "the time-out is not a whole number of microseconds",
        .roles = {{wait_nanoseconds, 1500999}},
    };
    const struct scenario carry = {
        .title = "the time-out is a nanosecond short of two seconds",
        .roles = {{wait_nanoseconds, 1999999999}},
        .engines = ENGINES_EXPLORE,
    };
    const struct scenario on_the_second = {
        .title = "the time runs out exactly on a second of the clock",
        .roles = {{wait_until_next_second}},
        .engines = ENGINES_EXPLORE,
    };
    const struct scenario whole = {
        .title = "the time-out is exactly one second",
        .roles = {{wait_nanoseconds, NANOSECONDS_PER_SECOND}},
        .engines = ENGINES_EXPLORE,
    };
    const struct scenario changed = {
        .title = "a task times out, changes the word and waits again",
        .roles = {{wait_before_and_after_change, PATIENCE_SHORT}},
    };

    assert_on_word(test, twice);
    assert_on_word(test, fraction);
    assert_on_word(test, carry);
    assert_on_word(test, on_the_second);
    assert_on_word(test, whole);
    assert_on_word(test, changed);
}

static void zero_time_out(struct kunit *test)
{
    const struct scenario scenario = {
        .title = "a task waits for no time, before and after a change",
        .roles = {{wait_before_and_after_change, PATIENCE_NONE}},
    };

    assert_on_word(test, scenario);
}

static void keeps_its_deadline(struct kunit *test)
{
    const struct scenario interrupted = {
        .title = "a timed wait is interrupted",
        .roles = {{wait_with, PATIENCE_SHORT}},
        .faults = {.interruptions = 3},
    };
    const struct scenario woken = {
        .title = "a timed wait is woken twice with the word unchanged",
        .roles = {{wait_with, PATIENCE_SHORT}, {wake_without_change, 2}},
    };
    const struct scenario again = {
        .title = "a task that timed out before is disturbed in its next wait",
        .roles = {{wait_twice_with, PATIENCE_SHORT}},
        .faults = {.interruptions = 1},
    };
    const struct scenario borrow = {
        .title = "a wait of a nanosecond short of two seconds is interrupted",
        .roles = {{wait_nanoseconds, 1999999999}},
        .faults = {.interruptions = 3},
        .engines = ENGINES_EXPLORE,
    };
    const struct scenario then_changed = {
        .title = "a long wait is woken and interrupted before the word changes",
        .roles = {{wait_with, PATIENCE_ENDLESS}, {wake_then_change, 1}},
        .faults = {.interruptions = 1},
    };

    assert_on_word(test, interrupted);
    assert_on_word(test, woken);
    assert_on_word(test, again);
    assert_on_word(test, borrow);
    assert_on_word(test, then_changed);
}

static void ignores_the_wall_clock(struct kunit *test)
{
    const struct scenario scenario = {
        .title = "the wall clock is set during a timed wait",
        .roles = {{wait_with, PATIENCE_SHORT}},
        .faults = {.interruptions = 1, .clock_steps = 1},
    };

    assert_on_word(test, scenario);
}

static void change_races_time_out(struct kunit *test)
{
    const struct scenario scenario = {
        .title = "the word changes as two waits run out",
        .roles = {{wait_with, PATIENCE_SHORT}, {wait_with, PATIENCE_NONE}, {change, LARGER}},
        .faults = {.interruptions = 1, .stale_values = 1},
    };

    assert_on_word(test, scenario);
}

static void works_between_processes(struct kunit *test)
{
    const struct scenario scenario = {
        .title = "a thread and another process sleep until the word changes",
        .roles = {{change_when_quiet, SMALLER},
                  {wait_with, PATIENCE_ENDLESS},
                  {wait_with, PATIENCE_ENDLESS}},
        .placement = PLACE_MIXED,
    };

    assert_on_word(test, scenario);
}

static struct kunit_case cases[] = {
    KUNIT_CASE(returns_on_a_change),     KUNIT_CASE(times_out),
    KUNIT_CASE(zero_time_out),           KUNIT_CASE(keeps_its_deadline),
    KUNIT_CASE(ignores_the_wall_clock),  KUNIT_CASE(change_races_time_out),
    KUNIT_CASE(works_between_processes), {0},
};

static struct kunit_suite timedwait_suite = {.name = "timedwait", .test_cases = cases};
kunit_test_suite(timedwait_suite);
