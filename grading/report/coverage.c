#include "report/coverage.h"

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

void covered_add_lab(struct covered *covered, const json_t *lab)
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

char *covered_describe(const struct covered *covered)
{
    OWNED_STRINGS struct strings parts = {0};
    if (covered->complete > 0)
        strings_addf(&parts, "all schedules of %u scenario%s", covered->complete,
                     plural(covered->complete));
    if (covered->bounded > 0)
        strings_addf(&parts, "all schedules with up to %d preemption%s of %u%s",
                     covered->least_bound, plural(covered->least_bound), covered->bounded,
                     covered->complete ? " more" : "");
    if (covered->sampled > 0)
        strings_addf(&parts, "some schedules of %u", covered->sampled);
    if (covered->stressed > 0)
        strings_addf(&parts, "runs of %u scenario%s on the real kernel", covered->stressed,
                     plural(covered->stressed));
    return parts.count ? strings_join(&parts, "; ") : NULL;
}
