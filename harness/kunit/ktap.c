#include "kunit/ktap.h"

#include "core/output.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

enum {
    LINE_SIZE = SCHEDULE_TEXT_SIZE + FINDING_TEXT_SIZE
};

/* Flushes, so that a fork has nothing to print twice and a crash loses nothing. */
__attribute__((format(printf, 2, 0))) static void print_line(const char *prefix, const char *format,
                                                             va_list arguments)
{
    char line[LINE_SIZE];
    vsnprintf(line, sizeof line, format, arguments);
    for (char *at = line; *at; at++)
        if (iscntrl((unsigned char)*at))
            *at = ' ';
    output_end_line();
    printf("%s%s\n", prefix, line);
    fflush(stdout);
}

__attribute__((format(printf, 1, 2))) static void print(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line("", format, arguments);
    va_end(arguments);
}

void ktap_comment(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line("  # ", format, arguments);
    va_end(arguments);
}

void ktap_begin(size_t suite_count)
{
    print("KTAP version 1");
    print("1..%zu", suite_count);
}

void ktap_begin_suite(const char *name, size_t case_count)
{
    print("  KTAP version 1");
    ktap_comment("Subtest: %s", name);
    print("  1..%zu", case_count);
}

static void print_trace(const struct trace *trace)
{
    if (trace->rows_omitted > 0)
        ktap_comment("(%" PRIu32 " steps left out)", trace->rows_omitted);
    for (uint32_t i = 0; i < trace->row_count; i++) {
        const struct trace_row *row = &trace->rows[i];
        ktap_comment("%4" PRIu32 " %-4s :%-3" PRIu32 " %s%s%s%s%s", row->step,
                     task_name_of(row->task), row->line, row->action, *row->place ? "  " : "",
                     row->place, *row->note ? "  " : "", row->note);
        if (row->repeat_rows > 0 && row->repeat_times == 0)
            ktap_comment("     (the last %" PRIu32 " run for ever)", row->repeat_rows);
        else if (row->repeat_rows > 0)
            ktap_comment("     (the last %" PRIu32 " run %" PRIu32 " times)", row->repeat_rows,
                         row->repeat_times);
    }
}

static void print_details(const struct case_report *report)
{
    const struct engine_run *traced = report->found_by ? report->found_by : report->replayed;

    if (traced) {
        print_trace(&report->outcome.trace);
        if (traced->engine == ENGINES_EXPLORE)
            ktap_comment("scenario %" PRIu32 ", schedule: %s", traced->scenario,
                         report->outcome.schedule);
        else
            ktap_comment("scenario %" PRIu32 ", seed: %" PRIu64, traced->scenario,
                         report->options->stress.seed);
    }
    for (uint32_t i = 0; i < report->run_count; i++) {
        const struct engine_run *run = &report->runs[i];
        if (*run->coverage.summary)
            ktap_comment("%s: %s: %s", report->scenarios[run->scenario - 1].title,
                         engine_set_name(run->engine), run->coverage.summary);
    }
    for (uint32_t i = 0; i < report->scenario_count; i++)
        if (*report->scenarios[i].note)
            ktap_comment("%s", report->scenarios[i].note);
    if (report->status > CASE_FAIL)
        ktap_comment("%s: %s: %s", report->test.name, case_status_name(report->status),
                     report->reason);
}

static void print_result(const char *indent, size_t number, const char *name,
                         enum case_status status, const char *reason)
{
    if (status == CASE_SKIPPED)
        print("%sok %zu %s # SKIP %s", indent, number, name, reason);
    else
        print("%s%s %zu %s", indent, status == CASE_PASS ? "ok" : "not ok", number, name);
}

void ktap_case(size_t number, const struct case_report *report)
{
    print_details(report);
    print_result("  ", number, report->test.name, report->status, report->reason);
}

void ktap_end_suite(size_t number, const char *name, enum case_status status)
{
    print_result("", number, name, status, "every case was skipped");
}
