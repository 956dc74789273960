/* Running the registered suites: what to run, and what each case came to. */
#ifndef HARNESS_KUNIT_RUN_H
#define HARNESS_KUNIT_RUN_H

#include "core/outcome.h"
#include "stress/stress.h"

#include <futexlab/kunit.h>

enum {
    CASE_MAX_SCENARIOS = 64,
    CASE_MAX_ENGINE_RUNS = 2 * CASE_MAX_SCENARIOS,
};

/* All zero runs everything on both engines. */
struct run_options {
    const char *test;
    enum engine_set engines;
    struct stress_options stress;
    uint32_t scenario;    /* from 1; 0 for all */
    const char *schedule; /* replayed instead of searching; needs `scenario` */
    bool view;
    bool list; /* only collects each case's scenarios */
};

/* From best to worst. */
enum case_status {
    CASE_PASS,
    CASE_SKIPPED,
    CASE_FAIL,
    CASE_MISFIT,
    CASE_ERROR,
};

struct case_scenario {
    struct scenario scenario; /* a copy, since a case may build it on its stack */
    char title[FINDING_TEXT_SIZE];
    enum finding_kind expected; /* what its schedule must show; FINDING_NONE if it is searched */
    bool left_out;
    char note[2 * FINDING_TEXT_SIZE];
};

struct engine_run {
    uint32_t scenario; /* from 1 */
    enum engine_set engine;
    struct coverage coverage;
};

struct case_report {
    struct kunit test;
    const struct run_options *options;
    enum case_status status;
    char reason[FINDING_TEXT_SIZE];

    struct finding finding;            /* the first */
    const struct engine_run *found_by; /* NULL for a plain check */
    const struct engine_run *replayed; /* the run of options->schedule */
    struct outcome outcome;            /* of the latest engine run */

    uint32_t scenario_count;
    uint32_t run_count;
    struct case_scenario scenarios[CASE_MAX_SCENARIOS];
    struct engine_run runs[CASE_MAX_ENGINE_RUNS];
};

typedef void case_listener(const struct case_report *report, void *context);

/* Prints KTAP, and shows each report to `listener` unless it is NULL. Returns the worst status. */
enum case_status suites_run(const struct run_options *options, case_listener *listener,
                            void *context);

/* The name of the index'th case of all suites, or NULL. */
const char *suites_case_name(size_t index);

/* Runs one case under cmocka. The caller frees the report. */
struct case_report *case_run(const struct kunit_suite *suite, const struct kunit_case *test_case,
                             const struct run_options *options);

const char *case_status_name(enum case_status status);
const char *engine_set_name(enum engine_set engines);

#endif
