/*
 * KUnit's vocabulary, run by cmocka. An expectation that fails lets the case go on; an assertion
 * stops it. Use both on the case's own thread only: a scenario's tasks use SCENARIO_CHECK.
 *
 * Every check has a _MSG form that takes a format and its arguments as well.
 */
#ifndef FUTEXLAB_KUNIT_H
#define FUTEXLAB_KUNIT_H

#include <futexlab/kunit_checks.h>
#include <futexlab/scenario.h>

struct kunit {
    const char *name;
    void *priv; /* for the suite's init and exit */
};

struct kunit_case {
    void (*run_case)(struct kunit *test);
    const char *name;
};

struct kunit_suite {
    const char *name;
    int (*init)(struct kunit *test);     /* before each case; not 0 is an error of the tests */
    void (*exit)(struct kunit *test);    /* after each case, however it ended */
    const struct kunit_case *test_cases; /* ends with {0} */
    struct kunit_suite *next;            /* the harness's */
};

#define KUNIT_CASE(function)                      \
    {                                             \
        .run_case = (function), .name = #function \
    }

void kunit_register_suite(struct kunit_suite *suite);

#define kunit_test_suite(suite)                                         \
    __attribute__((constructor)) static void kunit_enlist_##suite(void) \
    {                                                                   \
        kunit_register_suite(&(suite));                                 \
    }                                                                   \
    _Static_assert(1, "takes the semicolon")

/* Ends the case as skipped, unless it has already failed. */
_Noreturn void kunit_skip(struct kunit *test, const char *format, ...) KUNIT_PRINTF(2);

/* Prints a diagnostic line. */
void kunit_info(struct kunit *test, const char *format, ...) KUNIT_PRINTF(2);

/* ---- Scenarios ---- */

void kunit_run_scenario(struct kunit *test, const struct scenario *scenario);
void kunit_run_schedule(struct kunit *test, const struct scenario *scenario, const char *schedule,
                        enum finding_kind kind);
_Noreturn void kunit_break_rule(struct kunit *test, const char *format, ...) KUNIT_PRINTF(2);

/* Explores the scenario and, if that finds nothing, stresses it. A case may run several. */
#define KUNIT_ASSERT_SCENARIO(test, scenario) kunit_run_scenario(test, scenario)

/* Replaying the schedule `text` on the explorer must give a finding of that kind. */
#define KUNIT_ASSERT_SCHEDULE_FINDS(test, scenario, text, kind) \
    kunit_run_schedule(test, scenario, text, kind)

/* Gives a `rule` finding with this message unless the condition holds. */
#define KUNIT_ASSERT_RULE(test, condition, ...) \
    ((condition) ? (void)0 : kunit_break_rule(test, __VA_ARGS__))

/* ---- Plain checks. Integers compare by value, whatever their types. ---- */

#define KUNIT_SUCCEED(test) ((void)(test))
#define KUNIT_FAIL(test, ...) kunit_fail_at(test, __FILE__, __LINE__, __VA_ARGS__)
#define KUNIT_FAIL_AND_ABORT(test, ...) (KUNIT_FAIL(test, __VA_ARGS__), kunit_abort(test))

/* clang-format off */
#define KUNIT_EXPECT_TRUE(t, c) KUNIT_TRUTH(EXPECT, t, c, #c, true, NULL)
#define KUNIT_EXPECT_FALSE(t, c) KUNIT_TRUTH(EXPECT, t, c, #c, false, NULL)
#define KUNIT_EXPECT_NULL(t, p) KUNIT_PAIR(EXPECT, pointers, EQ, t, p, NULL, #p, "NULL", NULL)
#define KUNIT_EXPECT_NOT_NULL(t, p) KUNIT_PAIR(EXPECT, pointers, NE, t, p, NULL, #p, "NULL", NULL)
#define KUNIT_EXPECT_EQ(t, a, b) KUNIT_PAIR(EXPECT, integers, EQ, t, a, b, #a, #b, NULL)
#define KUNIT_EXPECT_NE(t, a, b) KUNIT_PAIR(EXPECT, integers, NE, t, a, b, #a, #b, NULL)
#define KUNIT_EXPECT_LT(t, a, b) KUNIT_PAIR(EXPECT, integers, LT, t, a, b, #a, #b, NULL)
#define KUNIT_EXPECT_LE(t, a, b) KUNIT_PAIR(EXPECT, integers, LE, t, a, b, #a, #b, NULL)
#define KUNIT_EXPECT_GT(t, a, b) KUNIT_PAIR(EXPECT, integers, GT, t, a, b, #a, #b, NULL)
#define KUNIT_EXPECT_GE(t, a, b) KUNIT_PAIR(EXPECT, integers, GE, t, a, b, #a, #b, NULL)
#define KUNIT_EXPECT_PTR_EQ(t, a, b) KUNIT_PAIR(EXPECT, pointers, EQ, t, a, b, #a, #b, NULL)
#define KUNIT_EXPECT_PTR_NE(t, a, b) KUNIT_PAIR(EXPECT, pointers, NE, t, a, b, #a, #b, NULL)
#define KUNIT_EXPECT_STREQ(t, a, b) KUNIT_PAIR(EXPECT, strings, EQ, t, a, b, #a, #b, NULL)
#define KUNIT_EXPECT_STRNEQ(t, a, b) KUNIT_PAIR(EXPECT, strings, NE, t, a, b, #a, #b, NULL)
#define KUNIT_EXPECT_MEMEQ(t, a, b, size) KUNIT_PAIR(EXPECT, bytes, EQ, t, a, b, #a, #b, size, NULL)
#define KUNIT_EXPECT_MEMNEQ(t, a, b, size) KUNIT_PAIR(EXPECT, bytes, NE, t, a, b, #a, #b, size, NULL)

#define KUNIT_EXPECT_TRUE_MSG(t, c, ...) KUNIT_TRUTH(EXPECT, t, c, #c, true, __VA_ARGS__)
#define KUNIT_EXPECT_FALSE_MSG(t, c, ...) KUNIT_TRUTH(EXPECT, t, c, #c, false, __VA_ARGS__)
#define KUNIT_EXPECT_NULL_MSG(t, p, ...) \
    KUNIT_PAIR(EXPECT, pointers, EQ, t, p, NULL, #p, "NULL", __VA_ARGS__)
#define KUNIT_EXPECT_NOT_NULL_MSG(t, p, ...) \
    KUNIT_PAIR(EXPECT, pointers, NE, t, p, NULL, #p, "NULL", __VA_ARGS__)
#define KUNIT_EXPECT_EQ_MSG(t, a, b, ...) \
    KUNIT_PAIR(EXPECT, integers, EQ, t, a, b, #a, #b, __VA_ARGS__)
#define KUNIT_EXPECT_NE_MSG(t, a, b, ...) \
    KUNIT_PAIR(EXPECT, integers, NE, t, a, b, #a, #b, __VA_ARGS__)
#define KUNIT_EXPECT_LT_MSG(t, a, b, ...) \
    KUNIT_PAIR(EXPECT, integers, LT, t, a, b, #a, #b, __VA_ARGS__)
#define KUNIT_EXPECT_LE_MSG(t, a, b, ...) \
    KUNIT_PAIR(EXPECT, integers, LE, t, a, b, #a, #b, __VA_ARGS__)
#define KUNIT_EXPECT_GT_MSG(t, a, b, ...) \
    KUNIT_PAIR(EXPECT, integers, GT, t, a, b, #a, #b, __VA_ARGS__)
#define KUNIT_EXPECT_GE_MSG(t, a, b, ...) \
    KUNIT_PAIR(EXPECT, integers, GE, t, a, b, #a, #b, __VA_ARGS__)
#define KUNIT_EXPECT_PTR_EQ_MSG(t, a, b, ...) \
    KUNIT_PAIR(EXPECT, pointers, EQ, t, a, b, #a, #b, __VA_ARGS__)
#define KUNIT_EXPECT_PTR_NE_MSG(t, a, b, ...) \
    KUNIT_PAIR(EXPECT, pointers, NE, t, a, b, #a, #b, __VA_ARGS__)
#define KUNIT_EXPECT_STREQ_MSG(t, a, b, ...) \
    KUNIT_PAIR(EXPECT, strings, EQ, t, a, b, #a, #b, __VA_ARGS__)
#define KUNIT_EXPECT_STRNEQ_MSG(t, a, b, ...) \
    KUNIT_PAIR(EXPECT, strings, NE, t, a, b, #a, #b, __VA_ARGS__)
#define KUNIT_EXPECT_MEMEQ_MSG(t, a, b, size, ...) \
    KUNIT_PAIR(EXPECT, bytes, EQ, t, a, b, #a, #b, size, __VA_ARGS__)
#define KUNIT_EXPECT_MEMNEQ_MSG(t, a, b, size, ...) \
    KUNIT_PAIR(EXPECT, bytes, NE, t, a, b, #a, #b, size, __VA_ARGS__)

#define KUNIT_ASSERT_TRUE(t, c) KUNIT_TRUTH(ASSERT, t, c, #c, true, NULL)
#define KUNIT_ASSERT_FALSE(t, c) KUNIT_TRUTH(ASSERT, t, c, #c, false, NULL)
#define KUNIT_ASSERT_NULL(t, p) KUNIT_PAIR(ASSERT, pointers, EQ, t, p, NULL, #p, "NULL", NULL)
#define KUNIT_ASSERT_NOT_NULL(t, p) KUNIT_PAIR(ASSERT, pointers, NE, t, p, NULL, #p, "NULL", NULL)
#define KUNIT_ASSERT_EQ(t, a, b) KUNIT_PAIR(ASSERT, integers, EQ, t, a, b, #a, #b, NULL)
#define KUNIT_ASSERT_NE(t, a, b) KUNIT_PAIR(ASSERT, integers, NE, t, a, b, #a, #b, NULL)
#define KUNIT_ASSERT_LT(t, a, b) KUNIT_PAIR(ASSERT, integers, LT, t, a, b, #a, #b, NULL)
#define KUNIT_ASSERT_LE(t, a, b) KUNIT_PAIR(ASSERT, integers, LE, t, a, b, #a, #b, NULL)
#define KUNIT_ASSERT_GT(t, a, b) KUNIT_PAIR(ASSERT, integers, GT, t, a, b, #a, #b, NULL)
#define KUNIT_ASSERT_GE(t, a, b) KUNIT_PAIR(ASSERT, integers, GE, t, a, b, #a, #b, NULL)
#define KUNIT_ASSERT_PTR_EQ(t, a, b) KUNIT_PAIR(ASSERT, pointers, EQ, t, a, b, #a, #b, NULL)
#define KUNIT_ASSERT_PTR_NE(t, a, b) KUNIT_PAIR(ASSERT, pointers, NE, t, a, b, #a, #b, NULL)
#define KUNIT_ASSERT_STREQ(t, a, b) KUNIT_PAIR(ASSERT, strings, EQ, t, a, b, #a, #b, NULL)
#define KUNIT_ASSERT_STRNEQ(t, a, b) KUNIT_PAIR(ASSERT, strings, NE, t, a, b, #a, #b, NULL)
#define KUNIT_ASSERT_MEMEQ(t, a, b, size) KUNIT_PAIR(ASSERT, bytes, EQ, t, a, b, #a, #b, size, NULL)
#define KUNIT_ASSERT_MEMNEQ(t, a, b, size) KUNIT_PAIR(ASSERT, bytes, NE, t, a, b, #a, #b, size, NULL)

#define KUNIT_ASSERT_TRUE_MSG(t, c, ...) KUNIT_TRUTH(ASSERT, t, c, #c, true, __VA_ARGS__)
#define KUNIT_ASSERT_FALSE_MSG(t, c, ...) KUNIT_TRUTH(ASSERT, t, c, #c, false, __VA_ARGS__)
#define KUNIT_ASSERT_NULL_MSG(t, p, ...) \
    KUNIT_PAIR(ASSERT, pointers, EQ, t, p, NULL, #p, "NULL", __VA_ARGS__)
#define KUNIT_ASSERT_NOT_NULL_MSG(t, p, ...) \
    KUNIT_PAIR(ASSERT, pointers, NE, t, p, NULL, #p, "NULL", __VA_ARGS__)
#define KUNIT_ASSERT_EQ_MSG(t, a, b, ...) \
    KUNIT_PAIR(ASSERT, integers, EQ, t, a, b, #a, #b, __VA_ARGS__)
#define KUNIT_ASSERT_NE_MSG(t, a, b, ...) \
    KUNIT_PAIR(ASSERT, integers, NE, t, a, b, #a, #b, __VA_ARGS__)
#define KUNIT_ASSERT_LT_MSG(t, a, b, ...) \
    KUNIT_PAIR(ASSERT, integers, LT, t, a, b, #a, #b, __VA_ARGS__)
#define KUNIT_ASSERT_LE_MSG(t, a, b, ...) \
    KUNIT_PAIR(ASSERT, integers, LE, t, a, b, #a, #b, __VA_ARGS__)
#define KUNIT_ASSERT_GT_MSG(t, a, b, ...) \
    KUNIT_PAIR(ASSERT, integers, GT, t, a, b, #a, #b, __VA_ARGS__)
#define KUNIT_ASSERT_GE_MSG(t, a, b, ...) \
    KUNIT_PAIR(ASSERT, integers, GE, t, a, b, #a, #b, __VA_ARGS__)
#define KUNIT_ASSERT_PTR_EQ_MSG(t, a, b, ...) \
    KUNIT_PAIR(ASSERT, pointers, EQ, t, a, b, #a, #b, __VA_ARGS__)
#define KUNIT_ASSERT_PTR_NE_MSG(t, a, b, ...) \
    KUNIT_PAIR(ASSERT, pointers, NE, t, a, b, #a, #b, __VA_ARGS__)
#define KUNIT_ASSERT_STREQ_MSG(t, a, b, ...) \
    KUNIT_PAIR(ASSERT, strings, EQ, t, a, b, #a, #b, __VA_ARGS__)
#define KUNIT_ASSERT_STRNEQ_MSG(t, a, b, ...) \
    KUNIT_PAIR(ASSERT, strings, NE, t, a, b, #a, #b, __VA_ARGS__)
#define KUNIT_ASSERT_MEMEQ_MSG(t, a, b, size, ...) \
    KUNIT_PAIR(ASSERT, bytes, EQ, t, a, b, #a, #b, size, __VA_ARGS__)
#define KUNIT_ASSERT_MEMNEQ_MSG(t, a, b, size, ...) \
    KUNIT_PAIR(ASSERT, bytes, NE, t, a, b, #a, #b, size, __VA_ARGS__)
/* clang-format on */

#endif
