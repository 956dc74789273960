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
                              "set breakpoint pending on\n"
                              "set startup-with-shell on\n"
                              "set print thread-events off\n"
                              "tbreak explore_replay\n"
                              "commands\nsilent\nend\n"
                              "run\n"
                              "break explore_before_step\n"
                              "commands\nsilent\n"
                              "printf \"-- step %u: %s\\n\", number, task\n"
                              "continue\nend\n";

static const char closing[] = "echo \\nStops after each step. `continue` takes the next; `print` "
                              "and `backtrace` work.\\n\\n\n"
                              "continue\n";

/* A call inside a header's wrapper has no line in the solution, so show the caller's. */
static void add_breakpoint(char **script, const struct object_reference *use)
{
    text_extend(script, "break *(solution.base + %" PRIu64 ")\n", use->address + CALL_OPERAND_SIZE);
    text_extend(script, "commands\nsilent\n%s\nend\n", use->line ? "frame" : "up");
}

static char *write_script(const struct compiled *compiled)
{
    struct object_symbols symbols = {0};
    struct object_references uses = {0};
    char *script = text_copy(opening);
    if (!object_read_symbols(compiled->object, &symbols) ||
        !object_read_references(compiled->library, &symbols.imported, &uses))
        fatal(EXIT_BROKEN, "cannot read %s", compiled->library);
    for (size_t i = 0; i < uses.count; i++)
        if (uses.items[i].in_code && import_is_step(uses.items[i].name))
            add_breakpoint(&script, &uses.items[i]);
    text_extend(&script, "%s", closing);
    object_references_free(&uses);
    object_symbols_free(&symbols);
    return script;
}

enum exit_status debug_replay(const struct run_request *request)
{
    OWNED char *script = write_script(request->compiled);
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
