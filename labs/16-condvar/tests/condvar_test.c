#include "cond.h"
#include "condvar.h"

const struct lock_subject lock_subject = {LOCK_MUTEX_CALLS, .step_budget = COND_MUTEX_BUDGET};
const struct cond_subject cond_subject = {COND_CALLS};

static struct kunit_case cases[] = {
    KUNIT_CASE(mutex_is_a_lock),
    KUNIT_CASE(signal_wakes_a_waiter),
    KUNIT_CASE(broadcast_wakes_everyone),
    KUNIT_CASE(later_waiter_steals_nothing),
    KUNIT_CASE(signals_may_race),
    KUNIT_CASE(waiters_survive_bad_luck),
    KUNIT_CASE(conds_are_independent),
    KUNIT_CASE(mutex_is_cheap),
    {0},
};

static struct kunit_suite suite = {.name = "condvar", .test_cases = cases};
kunit_test_suite(suite);
