/* The stand-ins for libc, as a solution meets them on each engine. */
#include "fixtures/libc.h"

#include "core/task.h"
#include "explore/explore.h"
#include "stress/stress.h"

#include <futexlab/kunit.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static libc_probe *probe;
static struct outcome outcome;

static void make_word(void *books)
{
    (void)books;
    memset(object_create(0, sizeof(uint32_t), "word"), 0, sizeof(uint32_t));
}

static void call_probe(void *books, uint32_t argument)
{
    (void)books;
    (void)argument;
    probe(object_at(0));
}

static const struct scenario pair = {.title = "two tasks",
                                     .setup = make_word,
                                     .roles = {{.run = call_probe}, {.run = call_probe}},
                                     .may_spin = true};

static void expect_on(struct kunit *test, enum engine_set engine, enum finding_kind kind,
                      const char *words)
{
    memset(&outcome, 0, sizeof outcome);
    if (engine == ENGINES_EXPLORE)
        explore_search(&pair, &outcome);
    else
        stress_run(&pair, &(struct stress_options){.seed = 1, .runs = 3}, &outcome);
    KUNIT_EXPECT_EQ_MSG(test, outcome.verdict, kind ? VERDICT_FAIL : VERDICT_PASS, "%s%s",
                        outcome.reason, outcome.finding.message);
    KUNIT_EXPECT_STREQ(test, finding_kind_name(outcome.finding.kind), finding_kind_name(kind));
    KUNIT_EXPECT_NOT_NULL_MSG(test, strstr(outcome.finding.message, words), "%s",
                              outcome.finding.message);
}

static void expect(struct kunit *test, libc_probe *function, enum finding_kind kind,
                   const char *words)
{
    probe = function;
    expect_on(test, ENGINES_STRESS, kind, words);
    expect_on(test, ENGINES_EXPLORE, kind, words);
}

static void printing_changes_no_verdict(struct kunit *test)
{
    expect(test, prints_a_little, FINDING_NONE, "");
    expect(test, prints_while_spinning, FINDING_NONE, "");
    KUNIT_EXPECT_TRUE(test, outcome.coverage.complete);
}

static void a_flood_is_a_crash(struct kunit *test)
{
    expect(test, floods, FINDING_CRASH, "floods the output");
    expect(test, floods_stderr, FINDING_CRASH, "floods the output");
}

static void a_replay_shows_output_as_diagnostics(struct kunit *test)
{
    const struct scenario alone = {.setup = make_word, .roles = {{.run = call_probe}}};
    FILE *terminal = stdout;
    char *shown = NULL;
    size_t size = 0;

    probe = prints_a_little;
    stdout = open_memstream(&shown, &size);
    explore_replay(&alone, "", &outcome);
    fclose(stdout);
    stdout = terminal;
    KUNIT_EXPECT_STREQ(test, shown,
                       "  # A prints: one\n  # A prints: ok 2 forged?[2J\n"
                       "  # A prints: write: Bad file descriptor\n");
    free(shown);
}

static void ending_the_program_is_a_crash(struct kunit *test)
{
    expect(test, exits, FINDING_CRASH, "calls exit(0)");
    KUNIT_EXPECT_EQ(test, outcome.finding.line, line_of_exit);
    expect(test, aborts, FINDING_CRASH, "calls abort()");
    expect(test, fails_assertion, FINDING_CRASH, "`word == NULL`");
    expect(test, is_unwritten, FINDING_CRASH, "not written yet");
}

static void the_heap_works(struct kunit *test)
{
    expect(test, uses_the_heap, FINDING_NONE, "");
}

static void make_word_and_block(void *books)
{
    make_word(books);
    allocates_early(object_at(0));
}

static void a_free_is_undone_when_the_search_goes_back(struct kunit *test)
{
    expect(test, frees_a_page, FINDING_NONE, "");

    struct scenario scenario = pair;
    scenario.setup = make_word_and_block;
    probe = frees_the_early_block;
    explore_search(&scenario, &outcome);
    KUNIT_EXPECT_EQ_MSG(test, outcome.verdict, VERDICT_PASS, "%s", outcome.reason);
}

static void a_write_before_a_block_is_found(struct kunit *test)
{
    probe = writes_before_a_block;
    expect_on(test, ENGINES_EXPLORE, FINDING_CRASH, "nothing of its own");
}

static void bad_frees_are_found(struct kunit *test)
{
    expect(test, frees_a_static, FINDING_CRASH, "not from malloc()");
    probe = frees_twice;
    expect_on(test, ENGINES_EXPLORE, FINDING_USE_AFTER_RELEASE, "already free");
}

static void copies_are_seen(struct kunit *test)
{
    probe = copies_from_freed;
    expect_on(test, ENGINES_EXPLORE, FINDING_USE_AFTER_RELEASE, "");
    probe = copies_racily;
    expect_on(test, ENGINES_EXPLORE, FINDING_DATA_RACE, "shared");
}

static void errno_rand_and_thread_locals_belong_to_a_task(struct kunit *test)
{
    expect(test, keeps_its_own_state, FINDING_NONE, "");
}

static void every_machine_looks_the_same(struct kunit *test)
{
    expect(test, asks_about_the_machine, FINDING_NONE, "");
}

static struct kunit_case cases[] = {
    KUNIT_CASE(printing_changes_no_verdict),
    KUNIT_CASE(a_flood_is_a_crash),
    KUNIT_CASE(a_replay_shows_output_as_diagnostics),
    KUNIT_CASE(ending_the_program_is_a_crash),
    KUNIT_CASE(the_heap_works),
    KUNIT_CASE(a_free_is_undone_when_the_search_goes_back),
    KUNIT_CASE(a_write_before_a_block_is_found),
    KUNIT_CASE(bad_frees_are_found),
    KUNIT_CASE(copies_are_seen),
    KUNIT_CASE(errno_rand_and_thread_locals_belong_to_a_task),
    KUNIT_CASE(every_machine_looks_the_same),
    {0},
};
static struct kunit_suite suite = {.name = "libc", .test_cases = cases};
kunit_test_suite(suite);
