/* Picks the reports out of valgrind's logs, and leaves the harness out of their stacks. */
#ifndef GRADING_TOOLS_VALGRIND_LOG_H
#define GRADING_TOOLS_VALGRIND_LOG_H

#include "util/strings.h"

#define VALGRIND_REPORT_BEGINS "REPORT-BEGINS"
#define VALGRIND_REPORT_ENDS "REPORT-ENDS"

struct valgrind_reports {
    struct strings texts;
    struct strings keys; /* what makes two reports the same: their kind and their places */
};

/* Adds the log's reports that are new. `file` is the solution's, as in "mutex3.c". */
void valgrind_log_read(const char *log, const char *file, struct valgrind_reports *reports);
void valgrind_reports_free(struct valgrind_reports *reports);

#endif
