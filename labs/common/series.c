#include "series.h"

void assert_with_base(struct kunit *test, const struct scenario *base, struct scenario scenario)
{
    scenario.books_size = base->books_size;
    scenario.needs = base->needs;
    if (!scenario.step_budget)
        scenario.step_budget = base->step_budget;
    if (!scenario.setup)
        scenario.setup = base->setup;
    if (!scenario.finish)
        scenario.finish = base->finish;
    if (!scenario.observe)
        scenario.observe = base->observe;
    KUNIT_ASSERT_SCENARIO(test, &scenario);
}

void assert_series(struct kunit *test, const struct scenario *base,
                   const struct scenario *scenarios, size_t count)
{
    for (size_t i = 0; i < count; i++)
        assert_with_base(test, base, scenarios[i]);
}
