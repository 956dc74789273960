/* What memory each task has under stress, and what happens when it strays. */
#include "fixtures/stress_memory.h"

#include "support/stress_expect.h"

static box_function *prepare;
static box_function *first;
static box_function *second;

static void create(void *books)
{
    (void)books;
    prepare(object_create(0, sizeof(struct box), "box"));
}

static void call(box_function *function, uint32_t expected)
{
    const uint32_t result = function(object_at(0));
    SCENARIO_CHECK(expected == 0 || result == expected, FINDING_WRONG_RESULT, "%s got %u.",
                   task_name(), result);
}

static void go_first(void *gate, uint32_t expected)
{
    call(first, expected);
    gate_open(gate);
}

static void go_second(void *gate, uint32_t expected)
{
    gate_wait(gate);
    call(second, expected);
}

static struct scenario calls(box_function *in_setup, box_function *by_a, box_function *by_b,
                             enum placement placement)
{
    prepare = in_setup;
    first = by_a;
    second = by_b;
    return (struct scenario){
        .setup = create, .roles = {{go_first}, {go_second}}, .placement = placement};
}

static void expect_results(struct kunit *test, struct scenario scenario, uint32_t of_a,
                           uint32_t of_b)
{
    scenario.roles[0].argument = of_a;
    scenario.roles[1].argument = of_b;
    expect_stress_passes(test, scenario);
}

static void each_run_starts_afresh_and_forks_after_setup(struct kunit *test)
{
    box_function *const own = count_in_thread_local;
    box_function *const count = count_in_static;

    expect_results(test, calls(own, own, own, PLACE_THREADS), 1, 1);
    expect_results(test, calls(count, count, count, PLACE_THREADS), 2, 3);
    expect_results(test, calls(count, count, count, PLACE_PROCESSES), 2, 2);
    expect_results(test, calls(point_at_heap, follow_pointer, follow_pointer, PLACE_THREADS), 1, 2);
    expect_results(test, calls(point_at_heap, follow_pointer, follow_pointer, PLACE_PROCESSES), 1,
                   1);
}

static void a_pointer_does_not_cross_processes(struct kunit *test)
{
    expect_stress_passes(test, calls(point_at_self, follow_pointer, follow_pointer, PLACE_MIXED));
    expect_stress_finds(test, calls(point_at_self, follow_pointer, follow_pointer, PLACE_PROCESSES),
                        FINDING_CRASH, "B follows a pointer from another process");
    expect_stress_finds(test, calls(point_at_self, point_at_heap, follow_pointer, PLACE_PROCESSES),
                        FINDING_CRASH, "B touches memory outside any block");
}

static void strays_are_found(struct kunit *test)
{
    expect_stress_finds(test, calls(point_at_heap, free_pointer, follow_pointer, PLACE_THREADS),
                        FINDING_USE_AFTER_RELEASE, "B touches allocated memory");
    expect_stress_finds(test, calls(point_at_heap, read_past_block, free_pointer, PLACE_THREADS),
                        FINDING_CRASH, "A touches memory outside any block");
    expect_stress_finds(test, calls(read_past_box, point_at_self, point_at_self, PLACE_THREADS),
                        FINDING_CRASH, "main touches memory outside the object");
}

static void a_crash_has_its_cause_and_line(struct kunit *test)
{
    const struct outcome *outcome = expect_stress_finds(
        test, calls(point_at_self, point_at_nothing, follow_pointer, PLACE_PROCESSES),
        FINDING_CRASH, "B crashes: it follows a null");
    KUNIT_EXPECT_EQ(test, outcome->finding.line, line_of_following);

    expect_stress_finds(test, calls(point_at_nothing, recurse, recurse, PLACE_THREADS),
                        FINDING_CRASH, "A crashes: it overflows its stack");
}

static void an_endless_loop_is_found(struct kunit *test)
{
    expect_stress_finds(test, calls(point_at_self, loop_forever, point_at_self, PLACE_THREADS),
                        FINDING_BUSY_WAIT, "A is in an endless loop");
}

static struct kunit_case cases[] = {
    KUNIT_CASE(each_run_starts_afresh_and_forks_after_setup),
    KUNIT_CASE(a_pointer_does_not_cross_processes),
    KUNIT_CASE(strays_are_found),
    KUNIT_CASE(a_crash_has_its_cause_and_line),
    KUNIT_CASE(an_endless_loop_is_found),
    {0},
};
static struct kunit_suite suite = {.name = "stress_memory", .test_cases = cases};
kunit_test_suite(suite);
