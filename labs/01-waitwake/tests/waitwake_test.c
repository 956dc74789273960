#include "waitwake.h"

#include "crowd.h"

#include <errno.h>
#include <futexlab/kunit.h>
#include <futexlab/scenario.h>
#include <limits.h>

#define FIRST_VALUE UINT32_C(7)

enum {
    SLEEPERS = 3
};

struct books {
    struct tally changed; /* set just before the word changes, or a wake is made without that */
    uint32_t woken;       /* by the call of futex_wake under way */
    uint32_t waits;       /* that task A has asked of the kernel */
};

static void create_word(void *books)
{
    (void)books;
    word_store(object_create(0, sizeof(uint32_t), "word"), FIRST_VALUE, memory_order_relaxed);
}

static void watch(void *shared, const struct operation *operation, const struct effect *effect)
{
    struct books *books = shared;

    SCENARIO_CHECK(!effect->wrote || operation->address != object_at(0), FINDING_WRONG_RESULT,
                   "%s changes the word, which belongs to the caller.", task_name());
    if (effect->woken != 0)
        books->woken += effect->woken;
    if (task_index() == 0 && operation_may_sleep(operation) && books->waits < 2)
        books->waits++;
}

static void assert_on_word(struct kunit *test, struct scenario scenario)
{
    scenario.books_size = sizeof(struct books);
    scenario.setup = create_word;
    scenario.observe = watch;
    KUNIT_ASSERT_SCENARIO(test, &scenario);
}

/* ---- Waiting ---- */

static void wait_for_other_value(void *books, uint32_t flipped_bits)
{
    const int result = futex_wait(object_at(0), FIRST_VALUE ^ flipped_bits);

    (void)books;
    SCENARIO_CHECK(result == EAGAIN, FINDING_WRONG_RESULT,
                   "The word differs, so futex_wait must return EAGAIN (%d), but %s gets %d.",
                   EAGAIN, task_name(), result);
}

static void wait_once(void *shared, uint32_t unused)
{
    const struct books *books = shared;
    const int result = futex_wait(object_at(0), FIRST_VALUE);

    (void)unused;
    SCENARIO_CHECK(tally_read(&books->changed), FINDING_EARLY_RETURN,
                   "futex_wait returns %d to %s, but the word matches and nothing woke it.", result,
                   task_name());
    SCENARIO_CHECK(result == 0 || result == EAGAIN, FINDING_WRONG_RESULT,
                   "futex_wait returns %d to %s, which is neither 0 nor EAGAIN (%d).", result,
                   task_name(), EAGAIN);
}

/* The first call leaves EAGAIN in errno. */
static void fail_then_wait(void *shared, uint32_t unused)
{
    const struct books *books = shared;

    (void)unused;
    wait_for_other_value(shared, 1);
    const int result = futex_wait(object_at(0), FIRST_VALUE);
    SCENARIO_CHECK(tally_read(&books->changed), FINDING_EARLY_RETURN,
                   "futex_wait returns %d to %s, but the word matches and nothing woke it.", result,
                   task_name());
    SCENARIO_CHECK(result == 0, FINDING_WRONG_RESULT,
                   "%s was woken, so futex_wait must return 0, but it returns %d.", task_name(),
                   result);
}

static void wait_amid_signals(void *shared, uint32_t unused)
{
    const struct books *books = shared;
    const int result = futex_wait(object_at(0), FIRST_VALUE);

    (void)unused;
    SCENARIO_CHECK(result == 0 || result == EINTR ||
                       (result == EAGAIN && tally_read(&books->changed)),
                   FINDING_WRONG_RESULT,
                   "futex_wait returns %d to %s after an interruption, not 0 or EINTR (%d).",
                   result, task_name(), EINTR);
    SCENARIO_CHECK(result != 0 || task_errno() != EINTR || books->waits > 1, FINDING_WRONG_RESULT,
                   "A signal ended the wait of %s, but futex_wait returns 0, not EINTR (%d).",
                   task_name(), EINTR);
}

/* The scenario has one signal, which leaves EINTR in errno. */
static void wait_again_after_signal(void *books, uint32_t unused)
{
    (void)books;
    (void)unused;
    if (futex_wait(object_at(0), FIRST_VALUE) != EINTR)
        return;
    SCENARIO_CHECK(futex_wait(object_at(0), FIRST_VALUE) != EINTR, FINDING_WRONG_RESULT,
                   "futex_wait returns EINTR to %s again, but no second signal came.", task_name());
}

static void wait_in_other_code(void *books, uint32_t unused)
{
    (void)books;
    (void)unused;
    word_wait(object_at(0), FIRST_VALUE);
}

/* ---- Waking ---- */

/* The pause makes the record and the store one step, so that a return before it is early. */
static void change_word(struct books *books)
{
    task_pause();
    tally_add(&books->changed, 1);
    word_store(object_at(0), FIRST_VALUE + 1, memory_order_release);
}

static int checked_wake(struct books *books, int count)
{
    books->woken = 0;
    const int result = futex_wake(object_at(0), count);
    SCENARIO_CHECK(books->woken <= (uint32_t)count, FINDING_WRONG_RESULT,
                   "futex_wake was asked to wake %d, but wakes %u.", count, books->woken);
    SCENARIO_CHECK(result == (int)books->woken, FINDING_WRONG_RESULT,
                   "futex_wake wakes %u, but returns %d.", books->woken, result);
    return result;
}

static void change_and_wake(void *books, uint32_t count)
{
    change_word(books);
    checked_wake(books, (int)count);
}

static void wake_when_quiet(void *books, uint32_t count)
{
    await_quiet();
    change_and_wake(books, count);
}

static void wake_without_change(void *shared, uint32_t count)
{
    struct books *books = shared;

    await_quiet();
    tally_add(&books->changed, 1);
    checked_wake(books, (int)count);
}

static void wake_in_batches(void *books, uint32_t first_batch)
{
    await_quiet();
    change_word(books);
    checked_wake(books, (int)first_batch);
    checked_wake(books, SLEEPERS - (int)first_batch);
    checked_wake(books, 1);
}

static void wake_from_other_code(void *books, uint32_t count)
{
    await_quiet();
    change_word(books);
    word_wake(object_at(0), (int)count);
}

/* ---- Cases ---- */

static void wait_compares_first(struct kunit *test)
{
    const struct scenario scenario = {
        .title = "tasks wait for values that differ from the word in one bit",
        .roles = {{wait_for_other_value, 1}, {wait_for_other_value, UINT32_C(1) << 31}},
    };

    assert_on_word(test, scenario);
}

static void wait_sleeps_until_woken(struct kunit *test)
{
    const struct scenario changed = {
        .title = "one task sleeps, and another changes the word and wakes it",
        .roles = {{wait_once}, {wake_when_quiet, 1}},
    };
    /* Stopping and continuing a real process takes its sleepers off the queue for a moment. */
    const struct scenario unchanged = {
        .title = "a task whose first wait failed is woken with the word unchanged",
        .roles = {{fail_then_wait}, {wake_without_change, 1}},
        .engines = ENGINES_EXPLORE,
    };

    assert_on_word(test, changed);
    assert_on_word(test, unchanged);
}

static void no_wake_is_missed(struct kunit *test)
{
    const struct scenario scenario = {
        .title = "the word changes while two tasks are going to sleep",
        .roles = {{wait_once}, {wait_once}, {change_and_wake, 2}},
    };

    assert_on_word(test, scenario);
}

static void wait_reports_signals(struct kunit *test)
{
    const struct scenario undisturbed = {
        .title = "a sleeper is left in peace",
        .roles = {{wait_once}, {wake_when_quiet, 1}},
    };
    const struct scenario interrupted = {
        .title = "a sleeper is interrupted",
        .roles = {{wait_amid_signals}, {wake_when_quiet, 1}},
        .faults = {.interruptions = 2},
    };
    const struct scenario again = {
        .title = "a task waits again after a signal",
        .roles = {{wait_again_after_signal}, {wake_when_quiet, 1}},
        .faults = {.interruptions = 1},
        .engines = ENGINES_EXPLORE,
    };

    assert_on_word(test, undisturbed);
    assert_on_word(test, interrupted);
    assert_on_word(test, again);
}

static void wake_counts(struct kunit *test)
{
    const struct scenario all = {
        .title = "three sleepers are woken at once",
        .roles = {{wait_once}, {wait_once}, {wait_once}, {wake_when_quiet, INT_MAX}},
    };
    const struct scenario batches = {
        .title = "three sleepers are woken as one, then two, then none",
        .roles = {{wait_once}, {wait_once}, {wait_once}, {wake_in_batches, 1}},
    };
    const struct scenario larger_first = {
        .title = "three sleepers are woken as two, then one, then none",
        .roles = {{wait_once}, {wait_once}, {wait_once}, {wake_in_batches, 2}},
    };
    const struct scenario crowd = {
        .title = "five sleepers are woken at once",
        .roles = {{wait_once}, {wake_when_quiet, INT_MAX}},
    };

    assert_on_word(test, all);
    assert_on_word(test, batches);
    assert_on_word(test, larger_first);
    assert_on_word(test, crowd_gather(crowd));
}

static void works_between_processes(struct kunit *test)
{
    const struct scenario own = {
        .title = "one process wakes another",
        .roles = {{wait_once}, {wake_when_quiet, 1}},
        .placement = PLACE_PROCESSES,
    };
    const struct scenario foreign_waker = {
        .title = "other code wakes a thread and a process that sleep in futex_wait",
        .roles = {{wake_from_other_code, 2}, {wait_once}, {wait_once}},
        .placement = PLACE_MIXED,
    };
    const struct scenario foreign_waiters = {
        .title = "futex_wake wakes a thread and a process that sleep in other code",
        .roles = {{wake_when_quiet, 2}, {wait_in_other_code}, {wait_in_other_code}},
        .placement = PLACE_MIXED,
    };

    assert_on_word(test, own);
    assert_on_word(test, foreign_waker);
    assert_on_word(test, foreign_waiters);
}

static struct kunit_case cases[] = {
    KUNIT_CASE(wait_compares_first),
    KUNIT_CASE(wait_sleeps_until_woken),
    KUNIT_CASE(no_wake_is_missed),
    KUNIT_CASE(wait_reports_signals),
    KUNIT_CASE(wake_counts),
    KUNIT_CASE(works_between_processes),
    {0},
};

static struct kunit_suite waitwake_suite = {.name = "waitwake", .test_cases = cases};
kunit_test_suite(waitwake_suite);
