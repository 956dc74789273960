/* A case's report as the JSON of docs/records.md. */
#ifndef HARNESS_RUNNER_RECORD_H
#define HARNESS_RUNNER_RECORD_H

#include "kunit/run.h"

#include <jansson.h>

json_t *record_of(const struct case_report *report);

/* Writes the record as one line. False, with errno set, if that fails. */
bool record_write(const struct case_report *report, int descriptor);

/* A JSON string in which U+FFFD stands for each byte that is not UTF-8. NULL gives "". */
json_t *record_text(const char *text);

#endif
