/* The plain checks, and the words in which they fail. */
#include "core/trace.h"
#include "kunit/case.h"
#include "kunit/ktap.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    SHOWN_VALUE_SIZE = 120
};

/* Formats the calling function's own variable arguments. */
#define FORMAT_ARGUMENTS(text, format)                        \
    char text[FINDING_TEXT_SIZE] = "";                        \
    do {                                                      \
        va_list arguments;                                    \
        va_start(arguments, format);                          \
        if (format)                                           \
            vsnprintf(text, sizeof(text), format, arguments); \
        va_end(arguments);                                    \
    } while (0)

static bool relation_holds(enum kunit_relation relation, int order)
{
    const bool holds[] = {
        [KUNIT_RELATION_EQ] = order == 0,  [KUNIT_RELATION_NE] = order != 0,
        [KUNIT_RELATION_LT] = (order < 0), [KUNIT_RELATION_LE] = order <= 0,
        [KUNIT_RELATION_GT] = (order > 0), [KUNIT_RELATION_GE] = order >= 0,
    };
    return holds[relation];
}

static void fail_check(struct kunit *test, const struct kunit_check *check, const char *claim,
                       const char *remark)
{
    kunit_fail_at(test, check->file, check->line, "%s failed: expected %s%s%s",
                  check->stops ? "assertion" : "expectation", claim, *remark ? ": " : "", remark);
    if (check->stops)
        kunit_abort(test);
}

static void fail_pair(struct kunit *test, const struct kunit_check *check, const char *left,
                      const char *right, const char *remark)
{
    static const char *const signs[] = {"==", "!=", "<", "<=", ">", ">="};
    char claim[FINDING_TEXT_SIZE] = "";

    text_append(claim, sizeof claim, "%s %s %s, but the left is %s and the right is %s",
                check->left, signs[check->relation], check->right, left, right);
    fail_check(test, check, claim, remark);
}

void kunit_fail_truth(struct kunit *test, const struct kunit_check *check, const char *format, ...)
{
    char claim[FINDING_TEXT_SIZE] = "";
    FORMAT_ARGUMENTS(remark, format);
    text_append(claim, sizeof claim, "%s to be %s", check->left, check->right);
    fail_check(test, check, claim, remark);
}

static const char *show_integer(char text[SHOWN_VALUE_SIZE], kunit_integer value)
{
    snprintf(text, SHOWN_VALUE_SIZE, "%s%llu", value < 0 ? "-" : "",
             (unsigned long long)(value < 0 ? -value : value));
    return text;
}

void kunit_compare_integers(struct kunit *test, const struct kunit_check *check, kunit_integer left,
                            kunit_integer right, const char *format, ...)
{
    char shown[2][SHOWN_VALUE_SIZE];
    if (relation_holds(check->relation, (left > right) - (left < right)))
        return;
    FORMAT_ARGUMENTS(remark, format);
    fail_pair(test, check, show_integer(shown[0], left), show_integer(shown[1], right), remark);
}

static const char *show_pointer(char text[SHOWN_VALUE_SIZE], const void *value)
{
    snprintf(text, SHOWN_VALUE_SIZE, "%p", value);
    return value ? text : "NULL";
}

void kunit_compare_pointers(struct kunit *test, const struct kunit_check *check, const void *left,
                            const void *right, const char *format, ...)
{
    char shown[2][SHOWN_VALUE_SIZE];
    if (relation_holds(check->relation, left != right))
        return;
    FORMAT_ARGUMENTS(remark, format);
    fail_pair(test, check, show_pointer(shown[0], left), show_pointer(shown[1], right), remark);
}

static const char *show_string(char text[SHOWN_VALUE_SIZE], const char *value)
{
    if (!value)
        return "NULL";
    text[0] = '\0';
    text_append(text, SHOWN_VALUE_SIZE, "\"%s\"", value);
    return text;
}

void kunit_compare_strings(struct kunit *test, const struct kunit_check *check, const char *left,
                           const char *right, const char *format, ...)
{
    char shown[2][SHOWN_VALUE_SIZE];
    if (relation_holds(check->relation, left && right ? strcmp(left, right) : left != right))
        return;
    FORMAT_ARGUMENTS(remark, format);
    fail_pair(test, check, show_string(shown[0], left), show_string(shown[1], right), remark);
}

static const char *show_byte(char text[SHOWN_VALUE_SIZE], const uint8_t *bytes, size_t offset,
                             size_t size)
{
    if (offset == size)
        return "the same";
    snprintf(text, SHOWN_VALUE_SIZE, "0x%02x at byte %zu", bytes[offset], offset);
    return text;
}

void kunit_compare_bytes(struct kunit *test, const struct kunit_check *check, const void *left,
                         const void *right, size_t size, const char *format, ...)
{
    char shown[2][SHOWN_VALUE_SIZE];
    size_t same = 0;
    while (same < size && ((const uint8_t *)left)[same] == ((const uint8_t *)right)[same])
        same++;
    if (relation_holds(check->relation, same < size))
        return;
    FORMAT_ARGUMENTS(remark, format);
    fail_pair(test, check, show_byte(shown[0], left, same, size),
              show_byte(shown[1], right, same, size), remark);
}

void kunit_fail_at(struct kunit *test, const char *file, int line, const char *format, ...)
{
    char message[FINDING_TEXT_SIZE] = "";
    FORMAT_ARGUMENTS(cause, format);
    text_append(message, sizeof message, "%s:%d: %s", file, line, cause);
    case_fail(case_of(test), FINDING_WRONG_RESULT, message);
}

void kunit_break_rule(struct kunit *test, const char *format, ...)
{
    FORMAT_ARGUMENTS(message, format);
    case_fail(case_of(test), FINDING_RULE, message);
    kunit_abort(test);
}

void kunit_skip(struct kunit *test, const char *format, ...)
{
    FORMAT_ARGUMENTS(reason, format);
    case_conclude(case_of(test), CASE_SKIPPED, reason);
    kunit_abort(test);
}

void kunit_info(struct kunit *test, const char *format, ...)
{
    FORMAT_ARGUMENTS(text, format);
    if (!case_of(test)->options->list)
        ktap_comment("%s: %s", test->name, text);
}
