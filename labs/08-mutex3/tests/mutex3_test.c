#include "lock_word.h"
#include "mutex3.h"

const struct lock_subject lock_subject = {LOCK_MUTEX_CALLS};

/* What a call of mutex_lock has done since its latest wait. */
enum {
    NOT_WAITED_YET,
    NO_RMW,
    ONE_RMW,
    TOO_MANY_RMWS,
};

static void count_rmws(void *books, const struct operation *operation, const struct effect *effect)
{
    struct lock_call *call = lock_current_call(books);

    (void)effect;
    if (call->phase != LOCK_LOCKING)
        return;
    if (operation_may_sleep(operation)) {
        SCENARIO_CHECK(call->count != TOO_MANY_RMWS, FINDING_RULE,
                       "%s makes more than one read-modify-write between two waits.", task_name());
        call->count = NO_RMW;
    } else if (operation_is_rmw(operation) && (call->count == NO_RMW || call->count == ONE_RMW)) {
        call->count++;
    }
}

static void one_rmw_between_waits(struct kunit *test)
{
    lock_assert_word_rule(test, count_rmws);
}

static struct kunit_case cases[] = {
    KUNIT_CASE(two_take_turns),           KUNIT_CASE(three_take_turns),
    KUNIT_CASE(survives_bad_luck),        KUNIT_CASE(locks_are_independent),
    KUNIT_CASE(works_between_processes),  KUNIT_CASE(next_holder_may_free),
    KUNIT_CASE(one_rmw_between_waits),    KUNIT_CASE(no_system_call_uncontended),
    KUNIT_CASE(unlock_wakes_at_most_one), {0},
};

static struct kunit_suite mutex3_suite = {.name = "mutex3", .test_cases = cases};
kunit_test_suite(mutex3_suite);
