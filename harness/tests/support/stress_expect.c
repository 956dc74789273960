#include "support/stress_expect.h"

#include <string.h>

const struct outcome *stress_with(struct scenario scenario, uint64_t seed, uint32_t runs)
{
    static struct outcome outcome;

    scenario.books_size = SCENARIO_MAX_BOOKS;
    stress_run(&scenario, &(struct stress_options){.seed = seed, .runs = runs}, &outcome);
    return &outcome;
}

void expect_stress_passes(struct kunit *test, struct scenario scenario)
{
    const struct outcome *outcome = stress_with(scenario, 1, STRESS_SOME_RUNS);

    if (outcome->verdict == VERDICT_SKIPPED && scenario.needs != KERNEL_BASIC)
        kunit_skip(test, "%s", outcome->reason);
    KUNIT_EXPECT_EQ_MSG(test, outcome->verdict, VERDICT_PASS, "%s%s", outcome->reason,
                        outcome->finding.message);
}

const struct outcome *expect_stress_finds(struct kunit *test, struct scenario scenario,
                                          enum finding_kind kind, const char *words)
{
    const struct outcome *outcome = stress_with(scenario, 1, STRESS_MANY_RUNS);
    const char *message = outcome->finding.message;

    if (outcome->verdict == VERDICT_SKIPPED && scenario.needs != KERNEL_BASIC)
        kunit_skip(test, "%s", outcome->reason);
    KUNIT_ASSERT_EQ_MSG(test, outcome->verdict, VERDICT_FAIL, "%s", outcome->reason);
    KUNIT_EXPECT_STREQ_MSG(test, finding_kind_name(outcome->finding.kind), finding_kind_name(kind),
                           "%s", message);
    KUNIT_EXPECT_NOT_NULL_MSG(test, strstr(message, words), "%s", message);
    return outcome;
}
