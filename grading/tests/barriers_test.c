#include "compile/barriers.h"
#include "tests/support/unit.h"

#define MAIN_FILE "# 0 \"robust.c\"\n"
#define HEADER(text) "# 1 \"/usr/include/a.h\" 1 3 4\n" text "\n# 2 \"robust.c\" 2\n"

UNIT_TEST(plain_code_hides_no_barrier)
{
    assert_true(barriers_are_visible(MAIN_FILE "__atomic_signal_fence(5); puts(\"volatile\");"));
}

UNIT_TEST(what_a_header_declares_does_not_count)
{
    assert_true(barriers_are_visible(MAIN_FILE HEADER("int f(void) __asm__(\"g\");") "int x;"));
}

UNIT_TEST(a_barrier_without_a_hook_counts_wherever_the_solution_has_it)
{
    static const char *const uses[] = {
        "void *volatile next;",
        "__asm__(\"\" ::: \"memory\");",
        "__attribute__((__noipa__)) void set(void);",
        "_mm_sfence();",
        "# 7 \"renamed.c\"\nvolatile int x;",
    };

    for (size_t i = 0; i < COUNT_OF(uses); i++) {
        OWNED char *text = text_format(MAIN_FILE HEADER("int y;") "%s", uses[i]);
        assert_false(barriers_are_visible(text));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plain_code_hides_no_barrier),
        cmocka_unit_test(what_a_header_declares_does_not_count),
        cmocka_unit_test(a_barrier_without_a_hook_counts_wherever_the_solution_has_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
