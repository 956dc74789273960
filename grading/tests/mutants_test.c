/* Making mutants: each operator's change, and the keys. */
#include "proof/mutants.h"
#include "tests/support/unit.h"

#include <stdlib.h>
#include <string.h>

static const char sample[] = "#define LIMIT 1 + 2\n"
                             "enum { FREE, HELD = (1), BUSY };\n"
                             "int take(_Atomic int *w)\n"
                             "{\n"
                             "    int seen = 0; /* a < b */\n"
                             "    while (atomic_exchange(w, HELD) != FREE)\n"
                             "        sys_futex_wait(pick(w, seen), seen);\n"
                             "    if (atomic_compare_exchange_strong(w, &seen, 7U))\n"
                             "        return -seen;\n"
                             "    atomic_store_explicit(w, seen, memory_order_release);\n"
                             "    sys_futex(w, FUTEX_WAKE_PRIVATE, INT_MAX);\n"
                             "    return seen;\n"
                             "}\n";

static const struct mutant *find(const struct mutants *mutants, enum mutation mutation,
                                 const char *code)
{
    for (size_t i = 0; i < mutants->count; i++)
        if (mutants->items[i].mutation == mutation && strstr(mutants->items[i].source, code))
            return &mutants->items[i];
    return NULL;
}

UNIT_TEST(each_operator_makes_its_change)
{
    static const struct {
        enum mutation mutation;
        unsigned line;
        const char *code;
    } expected[] = {
        {MUTATION_DROP, 7, "!= FREE)\n        ;\n"},
        {MUTATION_SWAP, 10, "INT_MAX); atomic_store_explicit("},
        {MUTATION_ORDER, 10, "(w, seen, memory_order_relaxed)"},
        {MUTATION_ORDER, 6, "atomic_exchange_explicit(w, HELD, memory_order_acq_rel)"},
        {MUTATION_SPLIT, 6, "(split_exchange(w, HELD, memory_order_seq_cst) != FREE)"},
        {MUTATION_WEAK, 8, "atomic_compare_exchange_weak(w"},
        {MUTATION_CONSTANT, 6, "(w, BUSY)"},
        {MUTATION_CONSTANT, 8, "&seen, 6U)"},
        {MUTATION_COMPARE, 6, "== FREE"},
        {MUTATION_ARITHMETIC, 9, "return +seen"},
        {MUTATION_BRANCH, 8, "7U)) || 1)"},
        {MUTATION_ONCE, 6, "if (atomic_exchange("},
        {MUTATION_WAKE_ONE, 11, "FUTEX_WAKE_PRIVATE, 1)"},
        {MUTATION_PRIVATE, 7, "sys_futex(pick(w, seen), FUTEX_WAIT_PRIVATE, seen, 0, 0, 0);"},
        {MUTATION_PRIVATE, 11, "FUTEX_WAKE, INT_MAX"},
    };
    struct mutants mutants = mutants_make(sample);

    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        const struct mutant *mutant = find(&mutants, expected[i].mutation, expected[i].code);
        assert_string_equal(mutant ? expected[i].code : "no mutant", expected[i].code);
        assert_int_equal(mutant ? mutant->line : 0, expected[i].line);
    }
    /* Not the macro, the enum, the comment, the declaration or the last return. */
    for (size_t i = 0; i < mutants.count; i++) {
        assert_in_range(mutants.items[i].line, 5, 11);
        assert_non_null(strstr(mutants.items[i].source, "/* a < b */"));
    }
    mutants_free(&mutants);
}

UNIT_TEST(keys_are_distinct_and_ignore_layout)
{
    OWNED char *moved = text_format("/* new */\nint other;\n%s", sample);
    text_replace(&moved, ", ", " ,\n// note\n");
    struct mutants before = mutants_make(sample);
    struct mutants after = mutants_make(moved);
    struct mutants twins = mutants_make("void f(void) { g(); g(); }");

    assert_int_equal(before.count, after.count);
    for (size_t i = 0; i < before.count; i++)
        assert_string_equal(before.items[i].key, after.items[i].key);
    assert_string_equal(twins.items[1].before, twins.items[0].before);
    assert_string_not_equal(twins.items[1].key, twins.items[0].key);
    mutants_free(&before);
    mutants_free(&after);
    mutants_free(&twins);
}

UNIT_TEST(a_file_with_a_piece_missing_still_gives_mutants)
{
    for (size_t cut = 0; cut < strlen(sample); cut++) {
        OWNED char *broken = text_format("%.*s%s", (int)cut, sample, sample + cut + 1);
        struct mutants mutants = mutants_make(broken);
        for (size_t i = 0; i < mutants.count; i++)
            assert_string_not_equal(mutants.items[i].source, broken);
        mutants_free(&mutants);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_operator_makes_its_change),
        cmocka_unit_test(keys_are_distinct_and_ignore_layout),
        cmocka_unit_test(a_file_with_a_piece_missing_still_gives_mutants),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
