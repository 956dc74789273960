/* cmocka, with the headers that it wants first, and a check for text that the caller owns. */
#ifndef GRADING_TESTS_UNIT_H
#define GRADING_TESTS_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include "util/text.h"

#include <cmocka.h>

#define assert_new_text(expression, expected) \
    do {                                      \
        OWNED char *made = (expression);      \
        assert_non_null(made);                \
        assert_string_equal(made, expected);  \
    } while (0)

#define UNIT_TEST(name) static void name(void **state __attribute__((unused)))

#endif
