/* Loading a solution, and reading its debugging information. */
#include "fixtures/symbols.h"

#include "core/solution.h"
#include "core/symbols.h"
#include "core/task.h"

#include <futexlab/kunit.h>

enum {
    STORES = 4
};

static uint32_t sites[STORES];
static size_t site_count;

static uint64_t note_store(void)
{
    if (task_operation.kind == OP_STORE && site_count < STORES)
        sites[site_count++] = task_operation.site;
    return 0;
}

static int init(struct kunit *test)
{
    static const struct engine listener = {.perform = note_store};
    static struct task_context task;

    (void)test;
    active_engine = &listener;
    current_task = &task;
    return 0;
}

static void statics_are_found_and_reset(struct kunit *test)
{
    KUNIT_EXPECT_TRUE(test, solution.instrumented);
    KUNIT_EXPECT_LT(test, solution.statics_size, 2 * sizeof table + 64);
    counter = 77;
    table.slots[3].key = 1;
    solution_reset_statics();
    KUNIT_EXPECT_EQ(test, counter, 5);
    KUNIT_EXPECT_EQ(test, table.slots[3].key, 0);
}

static void thread_locals_are_found(struct kunit *test)
{
    KUNIT_ASSERT_EQ(test, solution.tls_image_size, sizeof(uint32_t));
    KUNIT_EXPECT_EQ(test, value_read(solution.tls_image, sizeof(uint32_t)), 9);
    KUNIT_EXPECT_GE(test, solution.tls_size, 4 * sizeof(uint32_t));
}

static void sites_have_lines(struct kunit *test)
{
    stores_four_ways();
    KUNIT_ASSERT_EQ(test, site_count, STORES);
    KUNIT_EXPECT_STREQ(test, symbols_place(sites[0]).function, "wrapper");
    KUNIT_EXPECT_EQ(test, symbols_place(sites[0]).line, line_of_wrapper_store);
    KUNIT_EXPECT_EQ(test, symbols_place(sites[0]).calls, 1);
    KUNIT_EXPECT_EQ(test, symbols_place(sites[1]).calls, STORES);
    KUNIT_EXPECT_STREQ(test, symbols_place(sites[2]).function, "store_in_header");
    KUNIT_EXPECT_EQ(test, symbols_place(sites[2]).line, 0);
    KUNIT_EXPECT_EQ(test, symbols_place(sites[3]).line, line_of_inlined_call);
    KUNIT_EXPECT_STREQ(test, symbols_place(0).function, "");
}

static const char *variable(const void *address)
{
    static char path[ROW_TEXT_SIZE];
    return symbols_static(address, path, sizeof path) ? path : NULL;
}

static void variables_have_names(struct kunit *test)
{
    KUNIT_EXPECT_STREQ(test, variable(&counter), "counter");
    KUNIT_EXPECT_STREQ(test, variable(&table.slots[1].next), "table.slots[1].next");
    KUNIT_EXPECT_STREQ(test, variable(local_static()), "history+4");
    KUNIT_EXPECT_NULL(test, variable(test));
}

static const char *member(const char *type, size_t offset)
{
    static char path[ROW_TEXT_SIZE];
    return symbols_member(type, offset, path, sizeof path) ? path : NULL;
}

static void members_have_paths(struct kunit *test)
{
    KUNIT_EXPECT_STREQ(test, member("table", 0), "state");
    KUNIT_EXPECT_STREQ(test, member("table", offsetof(struct table, slots[2].next)),
                       "slots[2].next");
    KUNIT_EXPECT_STREQ(test, member("table", offsetof(struct table, halves[1])), "both+4");
    KUNIT_EXPECT_NULL(test, member("table", sizeof table));
    KUNIT_EXPECT_NULL(test, member("chair", 0));
}

static struct kunit_case cases[] = {
    KUNIT_CASE(statics_are_found_and_reset),
    KUNIT_CASE(thread_locals_are_found),
    KUNIT_CASE(sites_have_lines),
    KUNIT_CASE(variables_have_names),
    KUNIT_CASE(members_have_paths),
    {0},
};
static struct kunit_suite suite = {.name = "symbols", .init = init, .test_cases = cases};
kunit_test_suite(suite);
