/* KTAP version 1 on standard output. Each suite is a subtest. */
#ifndef HARNESS_KUNIT_KTAP_H
#define HARNESS_KUNIT_KTAP_H

#include "kunit/run.h"

void ktap_begin(size_t suite_count);
void ktap_begin_suite(const char *name, size_t case_count);
void ktap_case(size_t number, const struct case_report *report);
void ktap_end_suite(size_t number, const char *name, enum case_status status);

/* One diagnostic line within a suite, whatever characters the text holds. */
void ktap_comment(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
