/* futexlab-run: runs one lab's tests on one solution. See docs/records.md. */
#include "core/solution.h"
#include "runner/options.h"
#include "runner/record.h"
#include "runner/seal.h"

#include <dlfcn.h>
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void load(const struct runner_options *options)
{
    const char *problem = solution_load(options->solution);
    if (problem)
        errx(EXIT_BROKEN, "cannot load the solution: %s", problem);
    solution.shows_barriers = options->shows_barriers;
    if (solution.instrumented)
        seal_solution();
    if (!shared_object_open(options->tests, RTLD_LOCAL))
        errx(EXIT_BROKEN, "cannot load the tests: %s", dlerror());
    if (!suites_case_name(0))
        errx(EXIT_BROKEN, "%s has no case; it needs a kunit_test_suite()", options->tests);
}

static void require_case(const char *name)
{
    for (size_t i = 0; suites_case_name(i); i++)
        if (strcmp(suites_case_name(i), name) == 0)
            return;
    warnx("there is no test '%s'. The tests are:", name);
    for (size_t i = 0; suites_case_name(i); i++)
        fprintf(stderr, "  %s\n", suites_case_name(i));
    exit(EXIT_USAGE);
}

static void write_record(const struct case_report *report, void *context)
{
    const struct runner_options *options = context;

    fflush(stdout);
    if (!record_write(report, options->record_fd))
        err(EXIT_BROKEN, "cannot write the record");
}

int main(int argc, char **argv)
{
    static const enum exit_status exit_statuses[] = {
        [CASE_PASS] = EXIT_PASSED,  [CASE_SKIPPED] = EXIT_PASSED, [CASE_FAIL] = EXIT_FAILED,
        [CASE_MISFIT] = EXIT_USAGE, [CASE_ERROR] = EXIT_BROKEN,
    };
    struct runner_options options = runner_options_parse(argc, argv);

    load(&options);
    if (options.run.test)
        require_case(options.run.test);
    case_listener *listener = options.record_fd >= 0 ? write_record : NULL;
    return (int)exit_statuses[suites_run(&options.run, listener, &options)];
}
