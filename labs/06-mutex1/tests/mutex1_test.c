#include "mutex1.h"

#include "lock_word.h"

#pragma weak mutex1_livelock_schedule
#pragma weak mutex1_wraparound_schedule

#define NEARLY_FULL (UINT32_MAX - 3)

const struct lock_subject lock_subject = {LOCK_MUTEX_CALLS, .may_livelock = true};

/* ---- The lock must be take 1, or the schedules would prove nothing ---- */

struct take_one_books {
    struct lock_books lock;
    bool asked_to_wake[SCENARIO_MAX_TASKS];
};

/* The call's count is the value that its latest increment left. */
static void check_lock_step(struct lock_call *call, const struct operation *operation,
                            const struct effect *effect)
{
    if (lock_word_written(operation, effect)) {
        call->count = (uint32_t)effect->after;
        SCENARIO_CHECK(call->count == (uint32_t)effect->before + 1, FINDING_RULE,
                       "%s changes the counter from %u to %u in mutex_lock; take 1 only adds 1.",
                       task_name(), (uint32_t)effect->before, call->count);
    }
    SCENARIO_CHECK(operation->kind != OP_WAIT || (uint32_t)operation->operand == call->count,
                   FINDING_RULE, "%s waits on %u, but its increment left %u.", task_name(),
                   (uint32_t)operation->operand, call->count);
}

static void check_unlock_step(struct take_one_books *books, const struct operation *operation,
                              const struct effect *effect)
{
    SCENARIO_CHECK(!lock_word_written(operation, effect) || effect->after == 0, FINDING_RULE,
                   "%s leaves %u in the counter in mutex_unlock; take 1 sets it to 0.", task_name(),
                   (uint32_t)effect->after);
    if (operation->kind != OP_WAKE)
        return;
    SCENARIO_CHECK(operation->operand == 1, FINDING_RULE,
                   "%s asks the kernel to wake %d tasks; take 1 wakes one.", task_name(),
                   (int)operation->operand);
    books->asked_to_wake[task_index()] = true;
}

static void check_step(void *books, const struct operation *operation, const struct effect *effect)
{
    struct lock_call *call = lock_current_call(books);

    if (call->phase == LOCK_LOCKING)
        check_lock_step(call, operation, effect);
    else
        check_unlock_step(books, operation, effect);
}

static void take_checked_turns(void *shared, uint32_t rounds)
{
    struct take_one_books *books = shared;

    for (uint32_t round = 0; round < rounds; round++) {
        books->asked_to_wake[task_index()] = false;
        lock_take_turns(books, 1);
        SCENARIO_CHECK(books->asked_to_wake[task_index()], FINDING_RULE,
                       "%s unlocks without calling WAKE; take 1 always calls it.", task_name());
    }
}

static void is_take_one(struct kunit *test)
{
    const struct scenario scenario = {
        .title = "two tasks take turns, and each step is checked",
        .books_size = sizeof(struct take_one_books),
        .roles = {{take_checked_turns, 2}, {take_checked_turns, 1}},
        .faults = {.interruptions = 1},
        .observe = check_step,
    };

    lock_assert_one_word(test);
    lock_assert(test, scenario);
}

/* ---- The student's schedules ---- */

static void assert_schedule(struct kunit *test, const struct scenario *scenario,
                            const char *schedule, enum finding_kind kind)
{
    KUNIT_ASSERT_SCHEDULE_FINDS(test, scenario, schedule != NULL ? schedule : "", kind);

    /* Breaking some other lock earns nothing. This comes last so that a replay finds the above. */
    is_take_one(test);
}

static void livelock_schedule(struct kunit *test)
{
    const struct scenario scenario = {
        .title = "three tasks want the lock",
        .books_size = sizeof(struct lock_books),
        .setup = lock_setup,
        .roles = {{lock_take_turns, 1}, {lock_take_turns, 1}, {lock_take_turns, 1}},
        .engines = ENGINES_EXPLORE,
    };

    assert_schedule(test, &scenario, mutex1_livelock_schedule, FINDING_LIVELOCK);
}

static void lock_and_fill_counter(void *books)
{
    lock_setup(books);
    mutex_lock(object_at(0));
    word_store(object_at(0), NEARLY_FULL, memory_order_relaxed);
}

static void hold_from_the_start(void *shared, uint32_t unused)
{
    struct lock_books *books = shared;

    (void)unused;
    section_enter(&books->section);
    lock_leave(books);
}

static void wraparound_schedule(struct kunit *test)
{
    const struct scenario scenario = {
        .title = "A holds the lock, and the counter is nearly full",
        .books_size = sizeof(struct lock_books),
        .setup = lock_and_fill_counter,
        .roles = {{hold_from_the_start}, {lock_take_turns, 1}, {lock_take_turns, 1}},
        .faults = {.interruptions = 4},
        .engines = ENGINES_EXPLORE,
    };

    assert_schedule(test, &scenario, mutex1_wraparound_schedule, FINDING_TWO_HOLDERS);
}

static struct kunit_case cases[] = {
    KUNIT_CASE(two_take_turns),
    KUNIT_CASE(three_take_turns),
    KUNIT_CASE(survives_bad_luck),
    KUNIT_CASE(locks_are_independent),
    KUNIT_CASE(works_between_processes),
    KUNIT_CASE(is_take_one),
    KUNIT_CASE(livelock_schedule),
    KUNIT_CASE(wraparound_schedule),
    {0},
};

static struct kunit_suite mutex1_suite = {.name = "mutex1", .test_cases = cases};
kunit_test_suite(mutex1_suite);
