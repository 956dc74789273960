/* The text form of schedules. */
#include "explore/schedule.h"
#include "explore/step.h"

#include <futexlab/kunit.h>
#include <string.h>

static struct schedule schedule;
static char text[SCHEDULE_TEXT_SIZE];

static const char *reformatted(const char *written)
{
    if (schedule_parse(&schedule, written, text, sizeof text))
        schedule_format(&schedule, text, sizeof text);
    return text;
}

static void reads_what_people_write(struct kunit *test)
{
    KUNIT_EXPECT_STREQ(test, reformatted(""), "");
    KUNIT_EXPECT_STREQ(test, reformatted(" a, b,b\n\tC "), "A B2 C");
    KUNIT_EXPECT_STREQ(test, reformatted("ABBC(BBCC)*"), "A B2 C (B2 C2)*");
    KUNIT_EXPECT_STREQ(test, reformatted("A200000 B"), "A200000 B");
    KUNIT_EXPECT_STREQ(test, reformatted("A B*"), "A (B)*");
    KUNIT_EXPECT_STREQ(test, reformatted("(A (B)2)3"), "(A B2)3");
    KUNIT_EXPECT_STREQ(test, reformatted("A:WAKES=cb:moves=D B:stale=2 C:clock-"),
                       "A:wakes=BC:moves=D B:stale=2 C:clock-");
}

static void names_the_mistake_and_its_place(struct kunit *test)
{
    static const char *const mistakes[][2] = {
        {"A X", "character 3: a step is"},
        {"A0", "start at 1"},
        {"A:soon", "after ':'"},
        {"(A B", "never closed"},
        {"A)", "has no '('"},
        {"()", "empty"},
        {"(A)* B", "nothing can follow"},
        {"(A*)", "inside brackets"},
        {"A:wakes=", "letters"},
        {"A:stale=9", "at most three"},
        {"(A99999999999)9", "a million"},
        {"(((((((((A", "too deeply"},
    };
    for (size_t index = 0; index < sizeof mistakes / sizeof mistakes[0]; index++)
        KUNIT_EXPECT_TRUE_MSG(test,
                              strstr(reformatted(mistakes[index][0]), mistakes[index][1]) != NULL,
                              "%s gave: %s", mistakes[index][0], text);
}

static struct move random_move(uint64_t *generator)
{
    struct move move = {.task = (uint8_t)random_below(generator, 3)};
    if (random_below(generator, 6) != 0)
        return move;
    move.choice = (uint8_t)random_below(generator, CHOICE_COUNT);
    move.woken = (uint8_t)random_below(generator, move_has_slot(move) ? SCENARIO_MAX_STALE : 8);
    move.moved = move_has_slot(move) ? 0 : (uint8_t)random_below(generator, 8);
    return move;
}

static void any_schedule_survives_its_text(struct kunit *test)
{
    static struct schedule original;
    char problem[FINDING_TEXT_SIZE];
    uint64_t generator = 1;
    for (uint32_t round = 0; round < 2000; round++) {
        schedule_clear(&original);
        for (uint32_t left = random_below(&generator, 40); left > 0; left--)
            schedule_append(&original, random_move(&generator));
        original.loop_length = round % 2 * random_below(&generator, original.count + 1);
        KUNIT_ASSERT_TRUE(test, schedule_format(&original, text, sizeof text));
        KUNIT_ASSERT_TRUE_MSG(test, schedule_parse(&schedule, text, problem, sizeof problem),
                              "%s: %s", text, problem);
        KUNIT_ASSERT_EQ(test, schedule.count, original.count);
        KUNIT_ASSERT_EQ(test, schedule.loop_length, original.loop_length);
        for (uint32_t index = 0; index < original.count; index++)
            KUNIT_ASSERT_TRUE_MSG(test, moves_equal(schedule.moves[index], original.moves[index]),
                                  "%s", text);
    }
}

static const struct kunit_case cases[] = {
    KUNIT_CASE(reads_what_people_write),
    KUNIT_CASE(names_the_mistake_and_its_place),
    KUNIT_CASE(any_schedule_survives_its_text),
    {0},
};

static struct kunit_suite suite = {.name = "explore_schedule", .test_cases = cases};
kunit_test_suite(suite);
