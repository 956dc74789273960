#include "study/moves.h"

#include <stdlib.h>

#include "tests/support/unit.h"

static void assert_expands(const char *schedule, const char *expected, size_t expected_loop)
{
    OWNED_STRINGS struct strings moves = {0};
    size_t loop = 0;
    assert_true(moves_expand(schedule, &moves, &loop));
    OWNED char *joined = strings_join(&moves, " ");
    assert_string_equal(joined, expected);
    assert_int_equal(loop, expected_loop);
}

UNIT_TEST(expands_counts_groups_and_choices)
{
    assert_expands(" ", "", 0);
    assert_expands("A B2\tC", "A B B C", 0);
    assert_expands("(A (B C)2)2", "A B C B C A B C B C", 0);
    assert_expands("A:wakes=C B:clock+ B:spurious A", "A:wakes=C B:clock+ B:spurious A", 0);
    assert_expands("a,b2c B:stale=2 A:wakes=B:moves=CD", "A B B C B:stale=2 A:wakes=B:moves=CD", 0);
    assert_expands("b:EINTR B:Clock+A A:weakB", "B:EINTR B:Clock+ A A:weak B", 0);
    assert_expands("A (B2 C)*", "A B B C B B C", 3);
}

UNIT_TEST(refuses_what_is_malformed_or_huge)
{
    const char *const schedules[] = {
        "(A",
        "A)",
        "()",
        "A0",
        "3",
        "A; B",
        "(A)* B",
        "A1001",
        "A999 B2",
        "((A99)99)99",
        "A99999999999999999999",
        "((((((((((((((((((A",
    };
    for (size_t i = 0; i < COUNT_OF(schedules); i++) {
        OWNED_STRINGS struct strings moves = {0};
        size_t loop = 0;
        assert_false(moves_expand(schedules[i], &moves, &loop));
    }
}

static void assert_compacts(const char *words, bool looped, const char *expected)
{
    OWNED_STRINGS struct strings moves = {0};
    strings_add_words(&moves, words);
    const size_t loop = looped ? moves_period(moves.items, moves.count) : 0;
    OWNED char *compact = moves_compact(moves.items, moves.count, loop);
    assert_string_equal(compact, expected);
}

UNIT_TEST(writes_the_short_form)
{
    assert_compacts("", false, "");
    assert_compacts("A B B C C C C C C", false, "A B2 C6");
    assert_compacts("A B C B C B C A", false, "A (B C)3 A");
    assert_compacts("A B C B B C C B B C C", true, "A B C (B2 C2)*");
    assert_compacts("A B C B C B C", true, "A (B C)*");
    assert_compacts("A B B B B", true, "A (B)*");
    assert_compacts("A B C", true, "A B C");
}

UNIT_TEST(compact_form_expands_to_the_same_moves)
{
    const char *const tokens[] = {"A", "A", "B", "B", "C", "B:eintr", "A:wakes=B"};
    unsigned seed = 1;
    for (unsigned round = 0; round < 2000; round++) {
        OWNED_STRINGS struct strings moves = {0};
        const size_t kinds = 3 + round % (COUNT_OF(tokens) - 2);
        for (int left = rand_r(&seed) % 30; left > 0; left--)
            strings_add(&moves, tokens[(size_t)rand_r(&seed) % kinds]);
        OWNED char *joined = strings_join(&moves, " ");
        OWNED char *compact = moves_compact(moves.items, moves.count, 0);
        assert_expands(compact, joined, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(expands_counts_groups_and_choices),
        cmocka_unit_test(refuses_what_is_malformed_or_huge),
        cmocka_unit_test(writes_the_short_form),
        cmocka_unit_test(compact_form_expands_to_the_same_moves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
