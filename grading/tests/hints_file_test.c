#include "study/hints_file.h"

#include "tests/support/unit.h"

static const char markdown[] = "# Hints\n"
                               "1. Outside every section.\n"
                               "## start\n"
                               "An introduction.\n"
                               "1. A nudge that\n"
                               "   goes on.\n"
                               "\n"
                               "2. Write:\n"
                               "\n"
                               "       if (x)\n"
                               "           y();\n"
                               "\n"
                               "   Then test.\n"
                               "## lost-wakeup  \n"
                               "10. Fenced:\n"
                               "    ```c\n"
                               "    z();\n"
                               "1. still code\n"
                               "    ```\n";

UNIT_TEST(joins_lines_and_keeps_code)
{
    OWNED_STRINGS struct strings hints = {0};
    hints_read(markdown, "start", &hints);
    assert_int_equal(hints.count, 2);
    assert_string_equal(hints.items[0], "A nudge that goes on.");
    assert_string_equal(hints.items[1], "Write:\n    if (x)\n        y();\nThen test.");
}

UNIT_TEST(a_fence_holds_only_code)
{
    OWNED_STRINGS struct strings hints = {0};
    hints_read(markdown, "lost-wakeup", &hints);
    assert_int_equal(hints.count, 1);
    assert_string_equal(hints.items[0], "Fenced:\n    z();\n    1. still code");
}

UNIT_TEST(a_topic_must_match_whole)
{
    OWNED_STRINGS struct strings hints = {0};
    hints_read(markdown, "lost", &hints);
    hints_read(markdown, "", &hints);
    assert_int_equal(hints.count, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(joins_lines_and_keeps_code),
        cmocka_unit_test(a_fence_holds_only_code),
        cmocka_unit_test(a_topic_must_match_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
