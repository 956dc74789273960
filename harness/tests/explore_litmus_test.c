/* The classic litmus tests: what C11 allows appears, and what it forbids never does. */
#include "explore/explore.h"
#include "support/explore_program.h"

#include <futexlab/kunit.h>

#define RLX memory_order_relaxed
#define ACQ memory_order_acquire
#define REL memory_order_release
#define SC memory_order_seq_cst

enum {
    X,
    Y
};

/* clang-format off */
#define R(word, order) {LOAD, word, 0, order}
#define W(word, value, order) {STORE, word, value, order}
#define INCREMENT(word, order) {ADD, word, 1, order}
#define F(order) {FENCE, 0, 0, order}
#define DATA {WRITE_DATA, 0, 0, RLX}
#define DATA_IF(value) {READ_DATA_IF, 0, value, RLX}
#define PROGRAM(...) (&(struct program){.tasks = {__VA_ARGS__}, .faults = {.stale_values = SCENARIO_MAX_STALE}})

/* A relaxed fence does nothing, so it stands for "no fence". */
#define SB(store, fence, load) PROGRAM({W(X, 1, store), F(fence), R(Y, load)}, {W(Y, 1, store), F(fence), R(X, load)})
#define MP(before, store, load, after) PROGRAM({W(X, 1, RLX), F(before), W(Y, 1, store)}, {R(Y, load), F(after), R(X, RLX)})
#define IRIW(store, load, fence) PROGRAM({W(X, 1, store)}, {W(Y, 1, store)}, {R(X, load), F(fence), R(Y, load)}, {R(Y, load), F(fence), R(X, load)})
#define WRC(load, fence, store) PROGRAM({W(X, 1, RLX)}, {R(X, RLX), F(fence), W(Y, 1, store)}, {R(Y, load), F(fence), R(X, RLX)})
#define TWO_PLUS_TWO(store, fence) PROGRAM({W(X, 1, store), F(fence), W(Y, 2, store)}, {W(Y, 1, store), F(fence), W(X, 2, store)})
#define MP_DATA(before, store, load, after) PROGRAM({DATA, F(before), W(Y, 1, store)}, {R(Y, load), F(after), DATA_IF(1)})
/* clang-format on */

static struct outcome outcome;
static struct results results;

static void search(const struct program *program)
{
    const struct scenario scenario = program_scenario(program, &results);
    explore_search(&scenario, &outcome);
}

/* Exactly `count` results appear, and `weak` is among them or not. */
static void expect_results(struct kunit *test, const struct program *program, const char *weak,
                           bool allowed, uint32_t count)
{
    search(program);
    KUNIT_ASSERT_EQ(test, outcome.verdict, VERDICT_PASS);
    KUNIT_EXPECT_TRUE(test, outcome.coverage.complete);
    KUNIT_EXPECT_EQ_MSG(test, results_include(&results, weak), allowed, "%s", weak);
    KUNIT_EXPECT_EQ(test, results.count, count);
}

static void store_buffering(struct kunit *test)
{
    expect_results(test, SB(RLX, RLX, RLX), "00/", true, 4);
    expect_results(test, SB(REL, RLX, ACQ), "00/", true, 4);
    expect_results(test, SB(SC, RLX, ACQ), "00/", true, 4);
    expect_results(test, SB(REL, RLX, SC), "00/", true, 4);
    expect_results(test, SB(RLX, memory_order_acq_rel, RLX), "00/", true, 4);
    expect_results(test, SB(SC, RLX, SC), "00/", false, 3);
    expect_results(test, SB(RLX, SC, RLX), "00/", false, 3);
    expect_results(test, PROGRAM({W(X, 1, SC), R(Y, SC)}, {W(Y, 1, RLX), F(SC), R(X, RLX)}), "00/",
                   false, 3);
}

static void message_passing(struct kunit *test)
{
    expect_results(test, MP(RLX, RLX, RLX, RLX), "10/", true, 4);
    expect_results(test, MP(RLX, REL, RLX, RLX), "10/", true, 4);
    expect_results(test, MP(RLX, RLX, ACQ, RLX), "10/", true, 4);
    expect_results(test, MP(RLX, REL, ACQ, RLX), "10/", false, 3);
    expect_results(test, MP(REL, RLX, RLX, ACQ), "10/", false, 3);
    expect_results(test, MP(REL, RLX, ACQ, RLX), "10/", false, 3);
    expect_results(test, MP(RLX, REL, RLX, ACQ), "10/", false, 3);
}

static void read_read_coherence(struct kunit *test)
{
    expect_results(test, PROGRAM({W(X, 1, RLX)}, {R(X, RLX), R(X, RLX)}), "10/", false, 3);
    expect_results(test, PROGRAM({W(X, 1, RLX)}, {R(X, RLX), F(SC), R(X, RLX)}), "10/", false, 3);
    expect_results(test, PROGRAM({W(X, 1, RLX), W(X, 2, RLX)}, {R(X, RLX), R(X, RLX)}), "21/",
                   false, 6);
}

static void independent_reads_of_independent_writes(struct kunit *test)
{
    expect_results(test, IRIW(RLX, RLX, RLX), "1010/", true, 16);
    expect_results(test, IRIW(REL, ACQ, RLX), "1010/", true, 16);
    expect_results(test, IRIW(SC, SC, RLX), "1010/", false, 15);
    expect_results(test, IRIW(RLX, RLX, SC), "1010/", false, 15);
}

static void write_to_read_causality(struct kunit *test)
{
    expect_results(test, WRC(RLX, RLX, RLX), "110/", true, 8);
    expect_results(test, WRC(ACQ, RLX, REL), "110/", false, 7);
    expect_results(test, WRC(RLX, memory_order_acq_rel, RLX), "110/", false, 7);
}

static void two_plus_two_writes(struct kunit *test)
{
    expect_results(test, TWO_PLUS_TWO(RLX, RLX), "/11", true, 4);
    expect_results(test, TWO_PLUS_TWO(REL, RLX), "/11", true, 4);
    expect_results(test, TWO_PLUS_TWO(SC, RLX), "/11", false, 3);
    expect_results(test, TWO_PLUS_TWO(RLX, SC), "/11", false, 3);
}

static void updates_are_never_lost(struct kunit *test)
{
    expect_results(test, PROGRAM({INCREMENT(X, RLX)}, {INCREMENT(X, RLX)}), "00/", false, 2);
    expect_results(test, PROGRAM({INCREMENT(X, RLX)}, {W(X, 5, RLX)}), "0/10", false, 2);
}

/* C11 allows "11" here. The documents list it among what the model leaves out. */
static void load_buffering_is_left_out(struct kunit *test)
{
    expect_results(test, PROGRAM({R(X, RLX), W(Y, 1, RLX)}, {R(Y, RLX), W(X, 1, RLX)}), "11/",
                   false, 3);
}

static enum finding_kind finding_in(const struct program *program)
{
    search(program);
    return outcome.verdict == VERDICT_ERROR ? FINDING_CRASH : outcome.finding.kind;
}

static void data_needs_release_and_acquire(struct kunit *test)
{
    KUNIT_EXPECT_EQ(test, finding_in(MP_DATA(RLX, REL, ACQ, RLX)), FINDING_NONE);
    KUNIT_EXPECT_EQ(test, finding_in(MP_DATA(REL, RLX, RLX, ACQ)), FINDING_NONE);
    KUNIT_EXPECT_EQ(test, finding_in(MP_DATA(RLX, RLX, ACQ, RLX)), FINDING_DATA_RACE);
    KUNIT_EXPECT_EQ(test, finding_in(MP_DATA(RLX, REL, RLX, RLX)), FINDING_DATA_RACE);
    KUNIT_EXPECT_EQ(test, finding_in(MP_DATA(ACQ, RLX, RLX, REL)), FINDING_DATA_RACE);
    KUNIT_EXPECT_EQ(test,
                    finding_in(PROGRAM({F(REL), DATA, W(Y, 1, RLX)}, {R(Y, ACQ), DATA_IF(1)})),
                    FINDING_DATA_RACE);
}

static void fences_alone_order_no_data(struct kunit *test)
{
    KUNIT_EXPECT_EQ(
        test, finding_in(PROGRAM({W(Y, 1, RLX), DATA, F(SC)}, {R(Y, RLX), F(SC), DATA_IF(1)})),
        FINDING_DATA_RACE);
}

static void release_sequences(struct kunit *test)
{
    KUNIT_EXPECT_EQ(
        test,
        finding_in(PROGRAM({DATA, W(Y, 2, REL)}, {INCREMENT(Y, RLX)}, {R(Y, ACQ), DATA_IF(3)})),
        FINDING_NONE);
    KUNIT_EXPECT_EQ(
        test, finding_in(PROGRAM({DATA, W(Y, 1, REL), W(Y, 2, RLX)}, {R(Y, ACQ), DATA_IF(2)})),
        FINDING_NONE);
    KUNIT_EXPECT_EQ(test,
                    finding_in(PROGRAM({DATA, W(Y, 1, REL)}, {R(Y, ACQ), W(Y, 2, RLX)},
                                       {R(Y, ACQ), DATA_IF(2)})),
                    FINDING_DATA_RACE);
}

static const struct kunit_case cases[] = {
    KUNIT_CASE(store_buffering),
    KUNIT_CASE(message_passing),
    KUNIT_CASE(read_read_coherence),
    KUNIT_CASE(independent_reads_of_independent_writes),
    KUNIT_CASE(write_to_read_causality),
    KUNIT_CASE(two_plus_two_writes),
    KUNIT_CASE(updates_are_never_lost),
    KUNIT_CASE(load_buffering_is_left_out),
    KUNIT_CASE(data_needs_release_and_acquire),
    KUNIT_CASE(fences_alone_order_no_data),
    KUNIT_CASE(release_sequences),
    {0},
};

static struct kunit_suite suite = {.name = "explore_litmus", .test_cases = cases};
kunit_test_suite(suite);
