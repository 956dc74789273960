/* What the macros of kunit.h expand to. Tests do not use these names. */
#ifndef FUTEXLAB_KUNIT_CHECKS_H
#define FUTEXLAB_KUNIT_CHECKS_H

#include <stdbool.h>
#include <stddef.h>

#define KUNIT_PRINTF(index) __attribute__((format(printf, index, (index) + 1)))

struct kunit;

/* Holds every signed and unsigned value, so -1 never equals UINT64_MAX. */
__extension__ typedef __int128 kunit_integer;

enum kunit_relation {
    KUNIT_RELATION_EQ,
    KUNIT_RELATION_NE,
    KUNIT_RELATION_LT,
    KUNIT_RELATION_LE,
    KUNIT_RELATION_GT,
    KUNIT_RELATION_GE,
};

struct kunit_check {
    const char *file;
    int line;
    bool stops;
    enum kunit_relation relation;
    const char *left;
    const char *right;
};

/* In these, `format` may be NULL. */
void kunit_fail_truth(struct kunit *test, const struct kunit_check *check, const char *format, ...)
    KUNIT_PRINTF(3);
void kunit_compare_integers(struct kunit *test, const struct kunit_check *check, kunit_integer left,
                            kunit_integer right, const char *format, ...) KUNIT_PRINTF(5);
void kunit_compare_pointers(struct kunit *test, const struct kunit_check *check, const void *left,
                            const void *right, const char *format, ...) KUNIT_PRINTF(5);
void kunit_compare_strings(struct kunit *test, const struct kunit_check *check, const char *left,
                           const char *right, const char *format, ...) KUNIT_PRINTF(5);
void kunit_compare_bytes(struct kunit *test, const struct kunit_check *check, const void *left,
                         const void *right, size_t size, const char *format, ...) KUNIT_PRINTF(6);

void kunit_fail_at(struct kunit *test, const char *file, int line, const char *format, ...)
    KUNIT_PRINTF(4);
_Noreturn void kunit_abort(struct kunit *test);

#define KUNIT_STOPS_EXPECT false
#define KUNIT_STOPS_ASSERT true

#define KUNIT_CHECK(kind, relation, left, right)                         \
    (&(const struct kunit_check){__FILE__, __LINE__, KUNIT_STOPS_##kind, \
                                 KUNIT_RELATION_##relation, left, right})

#define KUNIT_PAIR(kind, type, relation, test, left, right, left_text, right_text, ...)         \
    kunit_compare_##type(test, KUNIT_CHECK(kind, relation, left_text, right_text), left, right, \
                         __VA_ARGS__)

#define KUNIT_TRUTH(kind, test, condition, text, wanted, ...)                               \
    ((bool)(condition) == (wanted)                                                          \
         ? (void)0                                                                          \
         : kunit_fail_truth(test, KUNIT_CHECK(kind, EQ, text, (wanted) ? "true" : "false"), \
                            __VA_ARGS__))

#endif
