/* The registered suites, run in order. */
#include "kunit/ktap.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct kunit_suite *first_suite;
static struct kunit_suite **end_of_suites = &first_suite;

void kunit_register_suite(struct kunit_suite *suite)
{
    *end_of_suites = suite;
    end_of_suites = &suite->next;
}

const char *suites_case_name(size_t index)
{
    for (const struct kunit_suite *suite = first_suite; suite; suite = suite->next)
        for (const struct kunit_case *each = suite->test_cases; each->run_case; each++)
            if (index-- == 0)
                return each->name;
    return NULL;
}

static bool is_chosen(const struct kunit_case *test_case, const struct run_options *options)
{
    return !options->test || strcmp(options->test, test_case->name) == 0;
}

static size_t count_chosen(const struct kunit_suite *suite, const struct run_options *options)
{
    size_t count = 0;
    for (const struct kunit_case *each = suite->test_cases; each->run_case; each++)
        count += is_chosen(each, options);
    return count;
}

/* A group counts as skipped only if all of it was. */
static enum case_status combine(enum case_status group, enum case_status member)
{
    if (group == CASE_SKIPPED || member == CASE_SKIPPED)
        return group == CASE_SKIPPED ? member : group;
    return member > group ? member : group;
}

static enum case_status run_cases(const struct kunit_suite *suite,
                                  const struct run_options *options, case_listener *listener,
                                  void *context)
{
    enum case_status status = CASE_SKIPPED;
    size_t number = 0;

    for (const struct kunit_case *each = suite->test_cases; each->run_case; each++) {
        if (!is_chosen(each, options))
            continue;
        struct case_report *report = case_run(suite, each, options);
        if (options->list) {
            puts(each->name);
        } else {
            ktap_case(++number, report);
            status = combine(status, report->status);
        }
        if (listener)
            listener(report, context);
        free(report);
    }
    return status;
}

enum case_status suites_run(const struct run_options *options, case_listener *listener,
                            void *context)
{
    enum case_status status = CASE_SKIPPED;
    size_t suite_count = 0;
    size_t number = 0;

    if (options->list) {
        for (const struct kunit_suite *suite = first_suite; suite; suite = suite->next)
            run_cases(suite, options, listener, context);
        return CASE_PASS;
    }
    for (const struct kunit_suite *suite = first_suite; suite; suite = suite->next)
        suite_count += count_chosen(suite, options) > 0;
    ktap_begin(suite_count);
    for (const struct kunit_suite *suite = first_suite; suite; suite = suite->next) {
        const size_t case_count = count_chosen(suite, options);
        if (case_count == 0)
            continue;
        ktap_begin_suite(suite->name, case_count);
        const enum case_status suite_status = run_cases(suite, options, listener, context);
        ktap_end_suite(++number, suite->name, suite_status);
        status = combine(status, suite_status);
    }
    return status;
}
