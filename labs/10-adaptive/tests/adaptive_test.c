#include "adaptive.h"

#include "lock.h"

enum {
    MOST_BYTES = 16,
    FEWEST_LOOKS = 4,
    MOST_STEPS = 10000,
    HOLDER = 0, /* the task */
};

const struct lock_subject lock_subject = {LOCK_MUTEX_CALLS};

static bool goes_to_sleep(const struct operation *operation)
{
    return operation_may_sleep(operation) || operation->kind == OP_SLEEP;
}

static bool looks_at_lock(const struct operation *operation)
{
    return operation_is_atomic(operation) &&
           (uintptr_t)operation->address - (uintptr_t)object_at(0) < mutex_size;
}

static void count_looks(void *books, const struct operation *operation, const struct effect *effect)
{
    struct lock_call *call = lock_current_call(books);

    (void)effect;
    if (call->phase != LOCK_LOCKING || call->count == FEWEST_LOOKS)
        return;
    SCENARIO_CHECK(!goes_to_sleep(operation), FINDING_RULE,
                   "%s goes to sleep after only %u of the %d looks that it must take first.",
                   task_name(), call->count, FEWEST_LOOKS);
    call->count += looks_at_lock(operation);
}

static void spins_first(struct kunit *test)
{
    const struct scenario scenario = {
        .title = "a lone waiter's looks are counted",
        .roles = {{lock_hold_until_quiet, 1}, {lock_arrive_late, 1}},
        .observe = count_looks,
    };

    KUNIT_ASSERT_RULE(test, mutex_size <= MOST_BYTES,
                      "The lock may take %d bytes, but struct mutex takes %zu.", MOST_BYTES,
                      mutex_size);
    lock_assert(test, scenario);
}

/* Steps count only during the long hold: at other times a running task may hold a waiter up. */
static void count_steps(void *shared, const struct operation *operation,
                        const struct effect *effect)
{
    struct lock_books *books = shared;
    struct lock_call *call = lock_current_call(books);
    const uint32_t inside = atomic_load_explicit(&books->section.writers, memory_order_relaxed);

    (void)effect;
    if (inside != 1U << HOLDER || operation_may_sleep(operation))
        call->count = 0;
    else if (operation->kind != OP_FENCE)
        call->count++;
    SCENARIO_CHECK(call->count <= MOST_STEPS, FINDING_BUSY_WAIT,
                   "%s has taken over %d steps on a held lock without going to sleep.", task_name(),
                   MOST_STEPS);
}

static void arrive_behind(void *shared, uint32_t sleeper)
{
    struct lock_books *books = shared;

    await_tally(&books->entries, 1);
    await_asleep(sleeper);
    lock_take_turns(books, 1);
}

static void then_sleeps(struct kunit *test)
{
    const struct scenario queue = {
        .title = "the steps of a first and a second waiter are counted",
        .roles = {{lock_hold_until_quiet, 1}, {lock_arrive_late, 1}, {arrive_behind, 1}},
        .observe = count_steps,
    };
    const struct scenario woken = {
        .title = "a waiter wakes to find the lock still held, or held again",
        .roles = {{lock_hold_until_quiet, 2}, {lock_arrive_late, 1}},
        .faults = {.interruptions = 1},
        .observe = count_steps,
    };

    lock_assert(test, queue);
    lock_assert(test, woken);
}

static struct kunit_case cases[] = {
    KUNIT_CASE(two_take_turns),
    KUNIT_CASE(three_take_turns),
    KUNIT_CASE(survives_bad_luck),
    KUNIT_CASE(locks_are_independent),
    KUNIT_CASE(next_holder_may_free),
    KUNIT_CASE(spins_first),
    KUNIT_CASE(then_sleeps),
    KUNIT_CASE(no_system_call_uncontended),
    KUNIT_CASE(unlock_wakes_at_most_one),
    {0},
};

static struct kunit_suite adaptive_suite = {.name = "adaptive", .test_cases = cases};
kunit_test_suite(adaptive_suite);
