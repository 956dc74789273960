/* One lab's answer on its way through a tool: finding it, building it and running its tests. */
#ifndef GRADING_TOOLS_WORKPIECE_H
#define GRADING_TOOLS_WORKPIECE_H

#include "grade/grade.h"
#include "grade/runner.h"
#include "report/page.h"

struct workpiece {
    const struct grade_request *request;
    const struct lab *lab;
    const struct source *source;
    const struct compiled *graded; /* built as for grading */
    const char *test;              /* the only one to run, or NULL */
    const struct page *page;
};

// clang-format off
#define OPTION_ONE_TEST {"test", "NAME", "run only this test of the lab"}
// clang-format on

typedef enum exit_status workpiece_visitor(const struct workpiece *piece, void *context);

/* Visits each chosen lab that is started and builds, and explains the rest. Returns the worst. */
enum exit_status workpieces_visit(const struct grade_request *request, const char *test,
                                  workpiece_visitor *visit, void *context);

/* Prints the lab's number and name, and then the text on the same line. */
void workpiece_heading(const struct workpiece *piece, enum style style, const char *format, ...)
    PRINTF_LIKE(3);

/* Builds that text for the lab with no hooks and no wraps. Exits if it cannot. */
struct compiled workpiece_build_plain(const struct workpiece *piece, const char *text,
                                      const char *flags);

/* Runs the lab's tests on the stress engine. Returns their records, each with its `title`. */
json_t *workpiece_run_tests(const struct workpiece *piece, struct run_request request);

#endif
