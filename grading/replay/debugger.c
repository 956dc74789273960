/*
 * A breakpoint on a source line would stop a task when it arrives there, which may be many steps
 * before its operation runs. So the breakpoints are where each operation returns to.
 */
#include "replay/debugger.h"

#include "compile/object.h"
#include "compile/rules.h"
#include "util/files.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

enum {
    CALL_OPERAND_SIZE = 4, /* from a call's relocation to its return address: x86-64 and aarch64 */
};

static const char opening[] = "set pagination off\n"
                              "set confirm off\n"
                              "set width 0\n"
                              "set print entry-values no\n"
                              "set breakpoint pending on\n"
                              "set startup-with-shell on\n"
                              "set print thread-events off\n"
                              "tbreak explore_replay\n"
                              "commands\nsilent\nend\n"
                              "run\n"
                              "break explore_before_step\n"
                              "commands\nsilent\n";

static const char closing[] = "echo \\nStops after each step. `continue` takes the next; `print` "
                              "and `backtrace` work.\\n\\n\n"
                              "continue\n";

/* The row of the trace, since the stop itself may lie in a helper, or on the next line. */
static void add_announcement(char **script, const json_t *execution, const json_t *row)
{
    OWNED char *key = text_format("%d", tree_integer(row, "line"));
    const char *line = tree_text(json_object_get(execution, "source"), key);
    OWNED char *text = text_format("-- step %d, %s: %s", tree_integer(row, "step"),
                                   tree_text(row, "task"), tree_text(row, "action"));
    if (*line)
        text_extend(&text, "\n   line %s: %s", key, line + strspn(line, " \t"));
    text_replace(&text, "\\", "\\\\");
    text_replace(&text, "\n", "\\n");
    text_extend(script, "if number == %d\necho %s\\n\nend\n", tree_integer(row, "step"), text);
}

/* A call inside a header's wrapper has no line in the solution, so show the caller's. */
static void add_breakpoint(char **script, const struct object_reference *use)
{
    text_extend(script, "break *(solution.base + %" PRIu64 ")\n", use->address + CALL_OPERAND_SIZE);
    text_extend(script, "commands\nsilent\n%s\nend\n", use->line ? "frame" : "up");
}

static char *write_script(const struct compiled *compiled, const json_t *execution)
{
    struct object_symbols symbols = {0};
    struct object_references uses = {0};
    char *script = text_copy(opening);
    if (!object_read_symbols(compiled->object, &symbols) ||
        !object_read_references(compiled->library, &symbols.imported, &uses))
        fatal(EXIT_BROKEN, "cannot read %s", compiled->library);
    const json_t *rows = json_object_get(execution, "trace");
    for (size_t i = 0; i < json_array_size(rows); i++)
        add_announcement(&script, execution, json_array_get(rows, i));
    text_extend(&script, "continue\nend\n");
    for (size_t i = 0; i < uses.count; i++)
        if (uses.items[i].in_code && import_is_step(uses.items[i].name))
            add_breakpoint(&script, &uses.items[i]);
    text_extend(&script, "%s", closing);
    object_references_free(&uses);
    object_symbols_free(&symbols);
    return script;
}

enum exit_status debug_replay(const struct run_request *request, const json_t *execution)
{
    OWNED char *script = write_script(request->compiled, execution);
    OWNED char *path = text_format("%s/replay.gdb", request->compiled->folder);
    if (!file_write_text(path, script))
        fatal(EXIT_BROKEN, "cannot write %s: %s", path, strerror(errno));

    OWNED_STRINGS struct strings tool = {0};
    strings_add_words(&tool, "gdb -q -x replay.gdb --args");
    struct run_request debugged = *request;
    debugged.tool = &tool;
    debugged.interactive = true;
    fflush(stdout);
    json_t *record = run_test(&debugged);
    const bool broken = tree_text_is(record, "status", "error");
    if (broken)
        complain("gdb could not be run. Install it with: sudo apt-get install gdb");
    json_decref(record);
    return broken ? EXIT_BROKEN : EXIT_PASSED;
}
