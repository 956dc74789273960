/* The search, with its caching and pruning, agrees with brute force on generated programs. */
#include "explore/explore.h"
#include "explore/facts.h"
#include "explore/run.h"
#include "explore/search.h"
#include "explore/step.h"
#include "support/explore_brute_force.h"
#include "support/explore_program.h"

#include <futexlab/kunit.h>

enum {
    PROGRAMS = 600,
    MOST_SCHEDULES = 20000,
    SMALL_BUDGET = 400, /* where it cuts a search off shows the work that was counted */
};

static memory_order random_order(uint64_t *generator, enum opcode opcode)
{
    static const memory_order orders[] = {memory_order_relaxed, memory_order_acquire,
                                          memory_order_release, memory_order_seq_cst};
    const memory_order order = orders[random_below(generator, 4)];
    const bool invalid = (opcode == LOAD && order == memory_order_release) ||
                         (opcode == STORE && order == memory_order_acquire);
    return invalid ? memory_order_relaxed : order;
}

static struct program random_program(uint64_t generator)
{
    static const enum opcode opcodes[] = {LOAD,  LOAD, LOAD,       STORE,       STORE,
                                          STORE, ADD,  WEAK_CAS,   FENCE,       WAIT,
                                          WAKE,  WAKE, WRITE_DATA, READ_DATA_IF};
    const uint32_t task_total = 2 + random_below(&generator, 2);
    struct program program = {.faults = {.interruptions = (uint8_t)random_below(&generator, 2)}};
    program.faults.weak_failures = (uint8_t)random_below(&generator, 2);
    program.faults.stale_values = (uint8_t)random_below(&generator, 3);
    for (uint32_t task = 0; task < task_total; task++) {
        const uint32_t length = 2 + random_below(&generator, task_total == 2 ? 4 : 2);
        for (struct instruction *next = program.tasks[task]; next < &program.tasks[task][length];
             next++) {
            next->opcode = opcodes[random_below(&generator, sizeof opcodes / sizeof opcodes[0])];
            next->word = random_below(&generator, PROGRAM_WORDS);
            next->value = 1 + random_below(&generator, 2);
            next->order = random_order(&generator, next->opcode);
        }
    }
    return program;
}

static void expect_same_results(struct kunit *test, const struct results *searched,
                                const struct results *all, uint32_t seed)
{
    KUNIT_EXPECT_EQ_MSG(test, searched->count, all->count, "program %u", seed);
    for (uint32_t index = 0; index < all->count; index++)
        KUNIT_EXPECT_TRUE_MSG(test, results_include(searched, all->list[index]), "program %u: %s",
                              seed, all->list[index]);
}

static void search_agrees_with_brute_force(struct kunit *test)
{
    static struct outcome outcome;
    static struct results searched;
    static struct results all;
    uint32_t passing = 0;
    uint32_t failing = 0;
    for (uint32_t seed = 1; seed <= PROGRAMS; seed++) {
        const struct program program = random_program(seed * UINT64_C(0x9E3779B97F4A7C15));
        struct scenario scenario = program_scenario(&program, &all);
        const struct brute_force totals = brute_force(&scenario, MOST_SCHEDULES);
        if (!totals.finished)
            continue;
        scenario = program_scenario(&program, &searched);
        explore_search(&scenario, &outcome);
        KUNIT_ASSERT_EQ_MSG(test, outcome.verdict,
                            totals.failures != 0 ? VERDICT_FAIL : VERDICT_PASS, "program %u", seed);
        failing += totals.failures != 0;
        passing += totals.failures == 0;
        if (totals.failures == 0) {
            KUNIT_EXPECT_TRUE(test, outcome.coverage.complete);
            expect_same_results(test, &searched, &all, seed);
        }
    }
    kunit_info(test, "%u programs passed and %u failed, alike both ways", passing, failing);
    KUNIT_EXPECT_GE(test, passing, PROGRAMS / 3);
    KUNIT_EXPECT_GE(test, failing, PROGRAMS / 10);
}

/* These programs touch no stack, so all that `stacks_shared` does is to turn recalling off. */
static bool search_fails(const struct scenario *scenario, bool recalling, struct coverage *coverage)
{
    struct schedule failing = {0};
    step_open(scenario);
    knowledge_reset(false);
    knowledge.stacks_shared = !recalling;
    locations_reset();
    run_resumes = 0;
    const bool failed = search_in_order(SMALL_BUDGET, coverage, &failing);
    step_close();
    schedule_free(&failing);
    return failed;
}

static void recalling_steps_changes_no_count(struct kunit *test)
{
    static struct results results;
    uint32_t cut_off = 0;
    for (uint32_t seed = 1; seed <= PROGRAMS; seed++) {
        const struct program program = random_program(seed * UINT64_C(0x9E3779B97F4A7C15));
        const struct scenario scenario = program_scenario(&program, &results);
        struct coverage recalled = {0};
        struct coverage run = {0};
        const bool failed = search_fails(&scenario, true, &recalled);
        KUNIT_ASSERT_EQ_MSG(test, failed, search_fails(&scenario, false, &run), "program %u", seed);
        KUNIT_ASSERT_EQ_MSG(test, recalled.states, run.states, "program %u", seed);
        KUNIT_ASSERT_EQ_MSG(test, recalled.steps, run.steps, "program %u", seed);
        cut_off += !failed && !run.complete;
    }
    KUNIT_EXPECT_GE(test, cut_off, PROGRAMS / 20);
}

static const struct kunit_case cases[] = {
    KUNIT_CASE(search_agrees_with_brute_force), KUNIT_CASE(recalling_steps_changes_no_count), {0}};

static struct kunit_suite suite = {.name = "explore_generated", .test_cases = cases};
kunit_test_suite(suite);
