#include "mutex2.h"

#include "lock_word.h"

const struct lock_subject lock_subject = {LOCK_MUTEX_CALLS};

/* The count of an unlock says whether it has changed the word yet. */
static void check_step(void *books, const struct operation *operation, const struct effect *effect)
{
    struct lock_call *call = lock_current_call(books);

    if (!lock_word_written(operation, effect))
        return;
    lock_check_three_states(operation, effect);
    if (call->phase == LOCK_LOCKING) {
        SCENARIO_CHECK(operation->kind == OP_CAS, FINDING_RULE,
                       "%s changes the word in mutex_lock by something other than a CAS.",
                       task_name());
    } else if (call->count == 0) {
        SCENARIO_CHECK(effect->after + 1 == effect->before, FINDING_RULE,
                       "%s begins its unlock by changing the word from %u to %u, not by lowering "
                       "it by one.",
                       task_name(), (uint32_t)effect->before, (uint32_t)effect->after);
        call->count = 1;
    }
}

static void is_take_two(struct kunit *test)
{
    lock_assert_word_rule(test, check_step);
}

static struct kunit_case cases[] = {
    KUNIT_CASE(two_take_turns),
    KUNIT_CASE(three_take_turns),
    KUNIT_CASE(survives_bad_luck),
    KUNIT_CASE(locks_are_independent),
    KUNIT_CASE(works_between_processes),
    KUNIT_CASE(next_holder_may_free),
    KUNIT_CASE(is_take_two),
    KUNIT_CASE(no_system_call_uncontended),
    KUNIT_CASE(unlock_wakes_at_most_one),
    {0},
};

static struct kunit_suite mutex2_suite = {.name = "mutex2", .test_cases = cases};
kunit_test_suite(mutex2_suite);
