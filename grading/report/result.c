#include "report/result.h"

/* Counts of scenarios. */
struct covered {
    unsigned complete; /* the explorer tried all schedules */
    unsigned bounded;  /* it tried all up to a number of preemptions */
    unsigned sampled;  /* it tried some */
    int least_bound;
    unsigned stressed; /* they ran on the real kernel */
};

char *result_score(const json_t *scored)
{
    return text_format(POINTS "/" POINTS, tree_number(scored, "score"),
                       tree_number(scored, "max_score"));
}

/* Safety comes before efficiency, and otherwise the lab's order runs from simple to subtle. */
const json_t *result_first_failure(const json_t *lab)
{
    const json_t *tests = json_object_get(lab, "tests");
    const json_t *chosen = NULL;
    for (size_t i = json_array_size(tests); i-- > 0;) {
        const json_t *test = json_array_get(tests, i);
        if (json_object_get(test, "finding") &&
            (tree_text_is(test, "tier", "safety") || !tree_text_is(chosen, "tier", "safety")))
            chosen = test;
    }
    return chosen;
}

static void add_run(struct covered *covered, const json_t *run)
{
    const int bound = tree_integer(run, "bound");
    if (tree_text_is(run, "engine", "stress")) {
        covered->stressed++;
    } else if (json_is_true(json_object_get(run, "complete"))) {
        covered->complete++;
    } else if (bound >= 0) {
        if (covered->bounded++ == 0 || bound < covered->least_bound)
            covered->least_bound = bound;
    } else {
        covered->sampled++;
    }
}

static void add_lab(struct covered *covered, const json_t *lab)
{
    const json_t *tests = json_object_get(lab, "tests");
    for (size_t i = 0; i < json_array_size(tests); i++) {
        const json_t *test = json_array_get(tests, i);
        const json_t *runs = json_object_get(test, "coverage");
        for (size_t run = 0; run < json_array_size(runs); run++)
            if (tree_text_is(test, "status", "pass"))
                add_run(covered, json_array_get(runs, run));
    }
}

static const char *plural(long count)
{
    return count == 1 ? "" : "s";
}

/* "1 scenario" for the first part of the sentence, and "1 more" after it. */
static const char *noun(const struct strings *earlier, unsigned count)
{
    if (earlier->count > 0)
        return "more";
    return count == 1 ? "scenario" : "scenarios";
}

char *result_coverage(const json_t *result)
{
    const json_t *labs = json_object_get(result, "labs");
    struct covered covered = {0};
    for (size_t i = 0; i < json_array_size(labs); i++)
        add_lab(&covered, json_array_get(labs, i));

    OWNED_STRINGS struct strings parts = {0};
    if (covered.complete > 0)
        strings_addf(&parts, "all schedules of %u %s", covered.complete,
                     noun(&parts, covered.complete));
    if (covered.bounded > 0)
        strings_addf(&parts, "all schedules with up to %d preemption%s of %u %s",
                     covered.least_bound, plural(covered.least_bound), covered.bounded,
                     noun(&parts, covered.bounded));
    if (covered.sampled > 0)
        strings_addf(&parts, "some schedules of %u %s", covered.sampled,
                     noun(&parts, covered.sampled));
    if (covered.stressed > 0)
        strings_addf(&parts, "runs of %u scenario%s on the real kernel", covered.stressed,
                     plural(covered.stressed));
    return parts.count ? strings_join(&parts, "; ") : NULL;
}
