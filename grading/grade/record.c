#include "grade/record.h"

#include <signal.h>
#include <string.h>

/* The runner's KTAP repeats the record, but for the diagnostics that carry a solution's prints. */
static char *output_without_ktap(const char *output)
{
    static const char *const ktap[] = {"KTAP version", "1..", "ok ", "not ok ", "# "};
    OWNED_STRINGS struct strings lines = {0};
    char *rest = text_copy("");
    strings_add_lines(&lines, output);
    for (size_t i = 0; i < lines.count; i++) {
        const char *start = lines.items[i] + strspn(lines.items[i], " ");
        bool is_ktap = false;
        for (size_t k = 0; k < COUNT_OF(ktap); k++)
            is_ktap |= text_starts_with(start, ktap[k]);
        if (text_starts_with(start, "# ") && strstr(start, " prints: "))
            text_extend(&rest, "%s\n", start + strlen("# "));
        else if (!is_ktap)
            text_extend(&rest, "%s\n", lines.items[i]);
    }
    return rest;
}

/* A kill from outside, such as for want of memory, is the machine's doing. */
static bool solution_is_to_blame(const struct spawn_result *result)
{
    static const int faults[] = {SIGSEGV, SIGBUS, SIGILL,  SIGFPE,
                                 SIGABRT, SIGSYS, SIGTRAP, SIGXFSZ};
    for (size_t i = 0; result->end == SPAWN_SIGNALLED && i < COUNT_OF(faults); i++)
        if (result->code == faults[i])
            return true;
    return result->end == SPAWN_OUT_OF_CPU || result->end == SPAWN_FLOODED ||
           (result->end == SPAWN_EXITED && result->code <= EXIT_FAILED);
}

static json_t *record_of_early_end(const struct spawn_result *result, const char *output)
{
    OWNED char *end = spawn_describe_end(result);
    if (!solution_is_to_blame(result)) {
        json_t *record = json_pack("{ss}", "status", "error");
        tree_set_textf(record, "reason", "The runner %s%s%.*s", end, *output ? ": " : ".",
                       (int)strcspn(output, "\n"), output);
        return record;
    }
    json_t *finding = json_pack("{ss ss ss si s[]}", "kind", "crash", "message", "", "question",
                                "Does the code stay within its own memory, and always return?",
                                "line", 0, "trace");
    tree_set_textf(finding, "message", "The test gave no verdict: its process %s.", end);
    return json_pack("{ss so}", "status", "fail", "finding", finding);
}

/* A record counts only if it is the one asked for, and the process then ended as it says. */
static bool is_credible(const json_t *record, const struct run_request *request,
                        const struct spawn_result *result)
{
    if (request->test && !tree_text_is(record, "name", request->test))
        return false;
    if (tree_text_is(record, "status", "pass") || tree_text_is(record, "status", "skipped"))
        return spawn_succeeded(result) || request->tool;
    if (tree_text_is(record, "status", "fail"))
        return json_is_object(json_object_get(record, "finding"));
    return tree_text_is(record, "status", "misfit") || tree_text_is(record, "status", "error");
}

json_t *record_read(const struct run_request *request, const struct spawn_result *result)
{
    OWNED char *output = output_without_ktap(result->output);
    OWNED char *scratch = text_format("%s/", request->compiled->folder);
    text_replace(&output, scratch, "");
    json_t *record = json_loads(result->record, JSON_REJECT_DUPLICATES, NULL);
    if (!is_credible(record, request, result)) {
        json_decref(record);
        const bool debugged = request->interactive && result->end == SPAWN_EXITED;
        record = debugged ? json_object() : record_of_early_end(result, output);
    }
    tree_make_printable(record);
    if (*output)
        tree_set_text(record, "output", output);
    return record;
}
