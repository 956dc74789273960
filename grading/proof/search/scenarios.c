/* What the search is timed on: Drepper's take 3, one round each, with one interruption. */
#include "../../../labs/08-mutex3/mutex3.h"
#include "../../../labs/common/lock.h"

const struct lock_subject lock_subject = {LOCK_MUTEX_CALLS};

static void search_with(struct kunit *test, uint32_t tasks)
{
    struct scenario scenario = {.title = "one round each, one interruption",
                                .faults = {.interruptions = 1},
                                .step_budget = UINT32_MAX};
    for (uint32_t task = 0; task < tasks; task++)
        scenario.roles[task] = (struct role){.run = lock_take_turns, .argument = 1};
    lock_assert(test, scenario);
}

static void tasks_3(struct kunit *test)
{
    search_with(test, 3);
}

static void tasks_4(struct kunit *test)
{
    search_with(test, 4);
}

static const struct kunit_case cases[] = {KUNIT_CASE(tasks_3), KUNIT_CASE(tasks_4), {0}};

static struct kunit_suite suite = {.name = "search_speed", .test_cases = cases};
kunit_test_suite(suite);
