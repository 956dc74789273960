/* Runs one KUnit case as a cmocka test. */
#include "kunit/case.h"

#include "core/task.h"
#include "core/trace.h"
#include "kunit/ktap.h"

#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include <cmocka.h>

/*
 * cmocka takes these signals, and prints in its own format, with no way to turn off either. So the
 * process's handlers and streams are put aside while cmocka runs, and put back for the case's code.
 */
static const int taken_signals[] = {SIGFPE, SIGILL, SIGSEGV, SIGBUS, SIGSYS};
enum {
    TAKEN_SIGNAL_COUNT = sizeof taken_signals / sizeof *taken_signals
};

static struct {
    struct sigaction actions[TAKEN_SIGNAL_COUNT];
    FILE *output;
    FILE *errors;
} put_aside;

struct running_case {
    const struct kunit_suite *suite;
    const struct kunit_case *test_case;
    struct case_report *report;
};

static void enter_cmocka(void)
{
    static FILE *discard;
    if (!discard)
        discard = fopencookie(NULL, "w", (cookie_io_functions_t){0});
    for (size_t i = 0; i < TAKEN_SIGNAL_COUNT; i++)
        sigaction(taken_signals[i], NULL, &put_aside.actions[i]);
    put_aside.output = stdout;
    put_aside.errors = stderr;
    if (discard)
        stdout = stderr = discard;
}

static void leave_cmocka(void)
{
    for (size_t i = 0; i < TAKEN_SIGNAL_COUNT; i++)
        sigaction(taken_signals[i], &put_aside.actions[i], NULL);
    stdout = put_aside.output;
    stderr = put_aside.errors;
}

void kunit_abort(struct kunit *test)
{
    enter_cmocka();
    if (case_of(test)->status == CASE_SKIPPED)
        skip();
    fail();
    abort();
}

static void end_phase(struct case_report *report)
{
    if (report->status != CASE_PASS)
        kunit_abort(&report->test);
    enter_cmocka();
}

static void run_body(void **state)
{
    const struct running_case *running = *state;
    struct case_report *report = running->report;

    leave_cmocka();
    if (running->suite->init && running->suite->init(&report->test) != 0) {
        case_conclude(report, CASE_ERROR, "the suite's init function failed");
    } else {
        running->test_case->run_case(&report->test);
        case_review_scenarios(report);
    }
    end_phase(report);
}

static int run_exit(void **state)
{
    const struct running_case *running = *state;

    leave_cmocka();
    if (running->suite->exit)
        running->suite->exit(&running->report->test);
    enter_cmocka();
    return running->report->status > CASE_SKIPPED;
}

struct case_report *case_run(const struct kunit_suite *suite, const struct kunit_case *test_case,
                             const struct run_options *options)
{
    struct case_report *report = calloc(1, sizeof *report);
    if (!report)
        harness_give_up("cannot start a case");
    report->test.name = test_case->name;
    report->options = options;

    struct running_case running = {suite, test_case, report};
    const struct CMUnitTest tests[] = {{
        .name = test_case->name,
        .test_func = run_body,
        .teardown_func = run_exit,
        .initial_state = &running,
    }};
    unsetenv("CMOCKA_TEST_ABORT");
    unsetenv("CMOCKA_MESSAGE_OUTPUT");
    enter_cmocka();
    const int failures = cmocka_run_group_tests_name(suite->name, tests, NULL, NULL);
    leave_cmocka();
    if (failures != 0 && report->status <= CASE_SKIPPED)
        case_conclude(report, CASE_ERROR, "cmocka failed the case, though no KUnit check did");
    return report;
}

void case_conclude(struct case_report *report, enum case_status status, const char *reason)
{
    if (status <= report->status)
        return;
    report->status = status;
    snprintf(report->reason, sizeof report->reason, "%s", reason);
}

bool case_add_finding(struct case_report *report, const struct finding *finding)
{
    const bool first = report->finding.kind == FINDING_NONE;
    if (!report->options->list)
        ktap_comment("%s: %s: %s", report->test.name, finding_kind_name(finding->kind),
                     finding->message);
    if (first)
        report->finding = *finding;
    case_conclude(report, CASE_FAIL, "");
    return first;
}

void case_fail(struct case_report *report, enum finding_kind kind, const char *message)
{
    struct finding finding = {.kind = kind};
    text_append(finding.message, sizeof finding.message, "%s", message);
    text_append(finding.question, sizeof finding.question, "%s", finding_question(kind));
    case_add_finding(report, &finding);
}

const char *case_status_name(enum case_status status)
{
    static const char *const names[] = {
        [CASE_PASS] = "pass",     [CASE_SKIPPED] = "skipped", [CASE_FAIL] = "fail",
        [CASE_MISFIT] = "misfit", [CASE_ERROR] = "error",
    };
    return names[status];
}
