#include "support/agreement.h"

#include "explore/explore.h"
#include "support/stress_expect.h"

#include <string.h>

enum {
    FEW_RUNS = 4
}; /* for a scenario that can go only one way */

void agreement_check(const char *call, int line, long result, long expected)
{
    SCENARIO_CHECK(result == expected, FINDING_WRONG_RESULT, "line %d: %s gives %ld, not %ld", line,
                   call, result, expected);
}

_Atomic uint32_t *word_at(uint32_t index)
{
    return (_Atomic uint32_t *)object_at(0) + index;
}

uint32_t word_get(_Atomic uint32_t *word)
{
    return word_load(word, memory_order_seq_cst);
}

void word_set(_Atomic uint32_t *word, uint32_t value)
{
    word_store(word, value, memory_order_seq_cst);
}

static void create_words(void *books)
{
    (void)books;
    memset(object_create(0, WORDS * sizeof(uint32_t), "words"), 0, WORDS * sizeof(uint32_t));
}

static const struct outcome *on_model(struct scenario *scenario)
{
    static struct outcome outcome;

    scenario->title = "a comparison";
    scenario->books_size = sizeof(struct agreement_books);
    if (scenario->setup == NULL)
        scenario->setup = create_words;
    explore_search(scenario, &outcome);
    return &outcome;
}

void expect_agreement(struct kunit *test, struct scenario scenario)
{
    const struct outcome *model = on_model(&scenario);
    const uint32_t runs = scenario.faults.interruptions ? STRESS_SOME_RUNS : FEW_RUNS;
    const struct outcome *kernel = stress_with(scenario, 1, runs);

    KUNIT_EXPECT_EQ_MSG(test, model->verdict, VERDICT_PASS, "the model: %s%s", model->reason,
                        model->finding.message);
    if (kernel->verdict == VERDICT_SKIPPED)
        kunit_skip(test, "%s", kernel->reason);
    KUNIT_EXPECT_EQ_MSG(test, kernel->verdict, VERDICT_PASS, "the kernel: %s%s", kernel->reason,
                        kernel->finding.message);
}

void expect_on_model(struct kunit *test, struct scenario scenario, enum finding_kind kind)
{
    const struct outcome *model = on_model(&scenario);

    KUNIT_ASSERT_EQ_MSG(test, model->verdict, VERDICT_FAIL, "%s", model->reason);
    KUNIT_EXPECT_EQ_MSG(test, model->finding.kind, kind, "%s", model->finding.message);
}
