/* What batch and merge write once every student has a result. */
#ifndef GRADING_REPORTS_H
#define GRADING_REPORTS_H

#include "batch/gradebook.h"
#include "cli/command.h"

// clang-format off
#define OPTION_RESULTS {"output", "DIR", "where the results go"}
#define OPTION_GRADEBOOK {"gradebook", "FILE", "your Canvas export or Moodle worksheet, to fill in"}
#define OPTION_COLUMN {"column", "NAME", "the assignment in a Canvas export that has several"}
// clang-format on

/* Both exit with a message on wrong usage. The second gives NULL if no gradebook is named. */
const char *reports_output_from(const struct arguments *arguments);
struct gradebook *reports_gradebook_from(const struct arguments *arguments);

/* Reads one result at a time, and prints a summary. Returns the status of the whole class. */
enum exit_status reports_write(const char *output, const json_t *manifest, struct gradebook *book);

#endif
