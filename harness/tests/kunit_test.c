/* The KUnit layer, its KTAP and its record, on cases that are meant to fail in known ways. */
#include "kunit/run.h"
#include "runner/record.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The cases under test run in a cmocka group of their own, which must not nest in another. */
static unsigned checks;
static unsigned failures;

static void check(bool passed, const char *text, int line)
{
    printf("%s %u line %d: %s\n", passed ? "ok" : "not ok", ++checks, line, text);
    failures += !passed;
}

#define CHECK(condition) check(condition, #condition, __LINE__)

/* ---- The cases ---- */

static int steps_reached;
static int exits;

static void passes(struct kunit *test)
{
    int once = 0;
    KUNIT_EXPECT_PTR_EQ(test, test->priv, &exits);
    KUNIT_ASSERT_EQ(test, once++, 0);
    KUNIT_EXPECT_EQ(test, once, 1);
    KUNIT_EXPECT_NE(test, UINT64_MAX, -1);
    KUNIT_EXPECT_LT(test, -1, 1U);
    KUNIT_EXPECT_LE(test, 1, 1);
    KUNIT_EXPECT_GT(test, 2, 1);
    KUNIT_EXPECT_GE_MSG(test, 1, 1, "unseen");
    KUNIT_EXPECT_TRUE(test, 4);
    KUNIT_EXPECT_FALSE(test, 0);
    KUNIT_EXPECT_NULL(test, NULL);
    KUNIT_EXPECT_NOT_NULL(test, test);
    KUNIT_EXPECT_STREQ(test, test->name, "passes");
    KUNIT_EXPECT_STRNEQ(test, "", NULL);
    KUNIT_EXPECT_MEMEQ(test, "abc", "abd", 2);
    KUNIT_EXPECT_MEMNEQ(test, "abc", "abd", 3);
    KUNIT_ASSERT_RULE(test, true, "unseen");
}

static void goes_on_then_stops(struct kunit *test)
{
    const int word = -7;
    KUNIT_EXPECT_EQ_MSG(test, word, 2 + 1, "after %d rounds", 5);
    steps_reached++;
    KUNIT_ASSERT_STREQ(test, "one\nok 9 forged", "\xff");
    steps_reached++;
}

static void compares_memory(struct kunit *test)
{
    kunit_info(test, "%d to go", 3);
    KUNIT_EXPECT_MEMEQ(test, "abc", "abd", 3);
    KUNIT_EXPECT_MEMNEQ(test, "abc", "abd", 2);
    KUNIT_EXPECT_PTR_EQ(test, (void *)16, NULL);
}

static void skips(struct kunit *test)
{
    kunit_skip(test, "not on %s", "Sundays");
}

static void fails_then_skips(struct kunit *test)
{
    KUNIT_EXPECT_TRUE(test, 1 > 2);
    kunit_skip(test, "too late");
}

static void breaks_a_rule(struct kunit *test)
{
    KUNIT_ASSERT_RULE(test, false, "it takes %d bytes", 8);
}

static void on_fault(int signal_number, siginfo_t *information, void *context)
{
    (void)signal_number;
    (void)information;
    (void)context;
    abort();
}

static bool fault_handler_is_ours(void)
{
    struct sigaction action;
    sigaction(SIGSEGV, NULL, &action);
    return action.sa_sigaction == on_fault && (action.sa_flags & SA_ONSTACK);
}

static void takes_a_signal(struct kunit *test)
{
    const struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    sigaction(SIGSEGV, &action, NULL);
    KUNIT_FAIL_AND_ABORT(test, "on purpose");
}

static void keeps_the_signal(struct kunit *test)
{
    KUNIT_EXPECT_TRUE(test, fault_handler_is_ours());
}

static void store_one(void *books, uint32_t argument)
{
    (void)argument;
    word_store(books, 1, memory_order_seq_cst);
}

static void expect_one(void *books, uint32_t argument)
{
    (void)argument;
    SCENARIO_CHECK(word_load(books, memory_order_seq_cst) == 1, FINDING_EARLY_RETURN, "too soon");
}

static const struct scenario calm = {
    .title = "calm", .books_size = 4, .roles = {{.run = store_one}, {.run = store_one}}};
static const struct scenario racy = {
    .title = "racy", .books_size = 4, .roles = {{.run = store_one}, {.run = expect_one}}};
static const struct scenario model_only = {.title = "model only",
                                           .books_size = 4,
                                           .roles = {{.run = store_one}},
                                           .engines = ENGINES_EXPLORE};

static void calm_then_racy(struct kunit *test)
{
    KUNIT_ASSERT_SCENARIO(test, &calm);
    KUNIT_ASSERT_SCENARIO(test, &racy);
    KUNIT_ASSERT_SCENARIO(test, &model_only);
}

static void explores_only(struct kunit *test)
{
    KUNIT_ASSERT_SCENARIO(test, &model_only);
}

static const char *written_schedule;
static enum finding_kind wanted_kind = FINDING_EARLY_RETURN;

static void grades_a_schedule(struct kunit *test)
{
    KUNIT_ASSERT_SCHEDULE_FINDS(test, &racy, written_schedule, wanted_kind);
}

static int init_status;

static int init(struct kunit *test)
{
    test->priv = &exits;
    return init_status;
}

static void count_exit(struct kunit *test)
{
    ++*(int *)test->priv;
}

static struct kunit_case cases[] = {
    KUNIT_CASE(passes),         KUNIT_CASE(goes_on_then_stops), KUNIT_CASE(compares_memory),
    KUNIT_CASE(skips),          KUNIT_CASE(fails_then_skips),   KUNIT_CASE(breaks_a_rule),
    KUNIT_CASE(takes_a_signal), KUNIT_CASE(keeps_the_signal),   KUNIT_CASE(calm_then_racy),
    KUNIT_CASE(explores_only),  KUNIT_CASE(grades_a_schedule),  {0},
};
static struct kunit_suite suite = {
    .name = "sample", .init = init, .exit = count_exit, .test_cases = cases};
kunit_test_suite(suite);

/* ---- Running one, and reading what came of it ---- */

static json_t *record;
static char *ktap;

static void keep_record(const struct case_report *report, void *context)
{
    (void)context;
    json_decref(record);
    record = record_of(report);
}

static void run_with(struct run_options options)
{
    FILE *terminal = stdout;
    size_t size = 0;

    fflush(stdout);
    free(ktap);
    stdout = open_memstream(&ktap, &size);
    options.stress.runs = 2;
    suites_run(&options, keep_record, NULL);
    fclose(stdout);
    stdout = terminal;
}

#define RUN(...) run_with((struct run_options){.test = __VA_ARGS__})

/* The value at a path such as "finding.trace.0.task", or NULL. */
static json_t *at(const char *path)
{
    json_t *value = record;
    while (*path) {
        const size_t size = strcspn(path, ".");
        value = json_is_array(value) ? json_array_get(value, strtoul(path, NULL, 10))
                                     : json_object_getn(value, path, size);
        path += size + (path[size] == '.');
    }
    return value;
}

static bool is(const char *path, const char *text)
{
    return json_is_string(at(path)) && strcmp(json_string_value(at(path)), text) == 0;
}

static bool says(const char *path, const char *text)
{
    return json_is_string(at(path)) && strstr(json_string_value(at(path)), text);
}

static void check_plain_cases(void)
{
    RUN("passes");
    CHECK(is("status", "pass") && exits == 1);
    CHECK(strcmp(ktap, "KTAP version 1\n1..1\n  KTAP version 1\n  # Subtest: sample\n  1..1\n"
                       "  ok 1 passes\nok 1 sample\n") == 0);

    RUN("goes_on_then_stops");
    CHECK(steps_reached == 1 && exits == 2);
    CHECK(is("finding.kind", "wrong-result") && says("finding.message", "kunit_test.c:"));
    CHECK(says("finding.message",
               "word == 2 + 1, but the left is -7 and the right is 3: after 5 rounds"));
    CHECK(strstr(ktap, "\n  not ok 1 goes_on_then_stops\nnot ok 1 sample\n"));
    CHECK(strstr(ktap, "one ok 9 forged") && !strstr(ktap, "\nok 9"));

    RUN("skips");
    CHECK(is("status", "skipped") && strstr(ktap, "  ok 1 skips # SKIP not on Sundays\n"));
    RUN("fails_then_skips");
    CHECK(is("status", "fail") && says("finding.message", "1 > 2 to be true"));
    RUN("breaks_a_rule");
    CHECK(is("finding.kind", "rule") && is("finding.message", "it takes 8 bytes"));

    init_status = -1;
    RUN("passes");
    CHECK(is("status", "error") && exits == 6);
    init_status = 0;
}

static void check_shown_values(void)
{
    RUN("compares_memory");
    CHECK(says("finding.message", "the left is 0x63 at byte 2 and the right is 0x64 at byte 2"));
    CHECK(strstr(ktap, "the left is the same and the right is the same"));
    CHECK(strstr(ktap, "the left is 0x10 and the right is NULL"));
    CHECK(strstr(ktap, "  # compares_memory: 3 to go\n"));
}

static void check_signals(void)
{
    RUN("takes_a_signal");
    CHECK(fault_handler_is_ours());
    RUN("keeps_the_signal");
    CHECK(is("status", "pass"));
    signal(SIGSEGV, SIG_DFL);
}

static void check_scenarios(void)
{
    RUN("calm_then_racy");
    CHECK(is("finding.kind", "early-return") && is("finding.scenario", "racy"));
    CHECK(json_integer_value(at("finding.scenario_index")) == 2 && at("finding.schedule"));
    CHECK(is("finding.trace.0.task", "B") && is("finding.tasks.1.name", "B"));
    CHECK(is("coverage.0.engine", "explore") && is("coverage.1.engine", "stress"));
    CHECK(is("coverage.2.scenario", "racy") && !at("coverage.3"));

    RUN("calm_then_racy", .list = true);
    CHECK(is("scenarios.2.title", "model only") && !at("status"));
    CHECK(strcmp(ktap, "calm_then_racy\n") == 0);
    RUN("calm_then_racy", .scenario = 3);
    CHECK(is("status", "pass") && is("coverage.0.scenario", "model only") && !at("coverage.1"));
    RUN("calm_then_racy", .scenario = 4);
    CHECK(is("status", "misfit") && says("reason", "no scenario 4"));
    RUN("explores_only", .engines = ENGINES_STRESS);
    CHECK(is("status", "skipped") && says("notes.0", "only on the explore engine"));
}

static void check_replays(void)
{
    RUN("calm_then_racy", .scenario = 2, .schedule = "A B");
    CHECK(is("status", "pass") && is("execution.trace.0.task", "A") && !at("execution.moves"));
    RUN("calm_then_racy", .scenario = 2, .schedule = "B");
    CHECK(is("status", "fail") && is("execution.finding.kind", "early-return"));
    RUN("calm_then_racy", .scenario = 2, .schedule = "F");
    CHECK(is("status", "misfit") && at("execution"));
    RUN("grades_a_schedule", .scenario = 1, .schedule = "", .view = true);
    CHECK(is("execution.moves.1.token", "B") && is("scenarios.0.expects", "early-return"));
}

static void check_written_schedules(void)
{
    RUN("grades_a_schedule");
    CHECK(is("finding.kind", "wrong-result") && says("finding.message", "it is empty"));
    written_schedule = "A B";
    RUN("grades_a_schedule");
    CHECK(says("finding.message", "nothing goes wrong") && is("finding.trace.0.task", "A"));
    written_schedule = "A9";
    RUN("grades_a_schedule");
    CHECK(is("status", "fail") && says("finding.message", "does not fit"));
    written_schedule = "B";
    RUN("grades_a_schedule", .engines = ENGINES_STRESS);
    CHECK(is("status", "pass"));
    wanted_kind = FINDING_LIVELOCK;
    RUN("grades_a_schedule");
    CHECK(says("finding.message", "should show livelock, but it shows early-return"));
}

static void check_text(void)
{
    json_decref(record);
    record = record_text("caf\xC3\xA9 \xE9 \xED\xA0\x80 \xF0\x9F");
    CHECK(is("", "caf\u00E9 \uFFFD \uFFFD\uFFFD\uFFFD \uFFFD\uFFFD"));
}

int main(void)
{
    check_plain_cases();
    check_shown_values();
    check_signals();
    check_scenarios();
    check_replays();
    check_written_schedules();
    check_text();
    return failures > 0;
}
