/* Points and statuses, from the verdicts of two safety tests and one of efficiency. */
#include "grade/score.h"
#include "report/result.h"
#include "tests/support/unit.h"

static char name[] = "lab";
static struct lab_test lab_tests[] = {
    {name, name, 3, TIER_SAFETY},
    {name, name, 5, TIER_SAFETY},
    {name, name, 2, TIER_EFFICIENCY},
};

static void expect(const char *verdicts, double weight, const char *outcome)
{
    struct lab lab = {.id = name, .name = name, .title = name, .points = 10, .weight = weight};
    const struct course course = {.title = name, .labs = &lab, .lab_count = 1};
    const struct source source = {.shown = name, .text = name};
    OWNED_STRINGS struct strings statuses = {0};
    json_t *records[COUNT_OF(lab_tests)];
    lab.tests = lab_tests;
    lab.test_count = COUNT_OF(lab_tests);
    strings_add_words(&statuses, verdicts);
    for (size_t i = 0; i < COUNT_OF(records); i++)
        records[i] = json_pack("{ss}", "status", statuses.items[i]);

    json_t *scored = score_lab(&(struct grade_request){.course = &course, .portable = true},
                               &(struct attempt){&lab, &source, {.folder = name}, records});
    json_t *result = grade_total(&course, json_pack("[o]", scored));
    assert_new_text(text_format("%s %g/%g exit %d", tree_text(scored, "status"),
                                tree_number(result, "score"), tree_number(result, "max_score"),
                                (int)grade_exit_status(result, false)),
                    outcome);
    json_decref(result);
    for (size_t i = 0; i < COUNT_OF(records); i++)
        json_decref(records[i]);
}

UNIT_TEST(efficiency_counts_only_once_safety_passes)
{
    expect("pass pass pass", 10, "pass 10/10 exit 0");
    expect("pass pass fail", 10, "fail 8/10 exit 1");
    expect("pass fail pass", 10, "fail 3/10 exit 1");
}

UNIT_TEST(a_skipped_test_neither_costs_nor_rewards)
{
    expect("pass skipped pass", 10, "pass 10/10 exit 0");
    expect("fail skipped skipped", 10, "fail 0/10 exit 1");
    expect("skipped skipped skipped", 10, "skipped 0/10 exit 0");
}

UNIT_TEST(a_fault_of_the_harness_is_no_failure)
{
    expect("pass error pass", 10, "error 3/10 exit 3");
    expect("fail misfit pass", 10, "error 0/10 exit 3");
}

UNIT_TEST(weights_scale_the_points)
{
    expect("pass pass pass", 7.5, "pass 7.5/7.5 exit 0");
    expect("pass fail pass", 7.5, "fail 2.25/7.5 exit 1");
    expect("pass fail pass", 0, "fail 0/0 exit 1");
}

UNIT_TEST(the_coverage_sentence_says_what_it_counts)
{
    json_t *result = json_pack("{s:[{s:[{s:s, s:[{s:i}, {s:i}, {s:i}]}]}]}", "labs", "tests",
                               "status", "pass", "coverage", "bound", 3, "bound", 2, "bound", -1);
    assert_new_text(result_coverage(result), "all schedules with up to 2 preemptions of 2 "
                                             "scenarios; some schedules of 1 more");
    json_decref(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(efficiency_counts_only_once_safety_passes),
        cmocka_unit_test(a_skipped_test_neither_costs_nor_rewards),
        cmocka_unit_test(a_fault_of_the_harness_is_no_failure),
        cmocka_unit_test(weights_scale_the_points),
        cmocka_unit_test(the_coverage_sentence_says_what_it_counts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
