#include "tools/valgrind_log.h"

#include <stdlib.h>
#include <string.h>

struct report {
    char *text;
    char *key;
    struct strings stack; /* the frames that are being read */
    bool announcing;      /* they only show where the harness started a thread */
    bool blames_a_call;
};

/* Each line starts with "==123== ". */
static const char *without_process_id(const char *line)
{
    const char *end = text_starts_with(line, "==") ? strstr(line + 2, "==") : NULL;
    return end ? end + 2 + (end[2] == ' ') : line;
}

/* "   at 0x1234: name (file.c:7)" gives "name (file.c:7)", and any other line NULL. */
static const char *frame_of(const char *line)
{
    const char *start = line + strspn(line, " ");
    const bool is_frame = text_starts_with(start, "at 0x") || text_starts_with(start, "by 0x");
    const char *colon = is_frame ? strstr(start, ": ") : NULL;
    return colon ? colon + 2 : NULL;
}

static bool is_noise(const char *line)
{
    return *line == '\0' || text_starts_with(line, "---") || strstr(line, "Locks held: ") ||
           strstr(line, "is in a rw- ") || strstr(line, "inside data symbol \"guarded_data");
}

static void add_frame(struct report *report, bool first, const char *frame)
{
    text_extend(&report->text, "   %s %s\n", first ? "at" : "by", frame);
    if (first)
        text_extend(&report->key, "%s\n", frame);
}

/* A stack with none of the solution's frames keeps its first, which says what was touched. */
static void end_stack(struct report *report, const char *file)
{
    OWNED char *own = text_format("(%s:", file);
    size_t kept = 0;

    /* Helgrind takes a futex wake for a read, though the word may be on a stack that is reused. */
    if (report->stack.count > 0 && text_starts_with(report->stack.items[0], "syscall ("))
        report->blames_a_call = true;
    for (size_t i = 0; i < report->stack.count; i++)
        if (strstr(report->stack.items[i], own))
            add_frame(report, kept++ == 0, report->stack.items[i]);
    if (kept == 0 && report->stack.count > 0) {
        OWNED char *name = text_slice(report->stack.items[0], strcspn(report->stack.items[0], " "));
        OWNED char *frame = text_format("%s (in the test)", name);
        add_frame(report, true, frame);
    }
    strings_free(&report->stack);
}

static void add_line(struct report *report, const char *line, const char *file)
{
    if (frame_of(line)) {
        if (!report->announcing)
            strings_add(&report->stack, frame_of(line));
        return;
    }
    end_stack(report, file);
    report->announcing = text_starts_with(line, "Thread ") && !strstr(line, ": ");
    if (is_noise(line) || report->announcing)
        return;
    if (report->key == NULL)
        report->key = text_format("%.*s\n", (int)strcspn(line, "0123456789"), line);
    text_extend(&report->text, "%s\n", line);
}

static void end_report(struct report *report, const char *file, struct valgrind_reports *reports)
{
    end_stack(report, file);
    if (report->text && !report->blames_a_call && !strings_contain(&reports->keys, report->key)) {
        strings_add(&reports->keys, report->key);
        strings_add(&reports->texts, report->text);
    }
    free(report->text);
    free(report->key);
    *report = (struct report){0};
}

void valgrind_log_read(const char *log, const char *file, struct valgrind_reports *reports)
{
    OWNED_STRINGS struct strings lines = {0};
    struct report report = {0};
    bool inside = false;

    strings_add_lines(&lines, log);
    for (size_t i = 0; i < lines.count; i++) {
        const char *line = without_process_id(lines.items[i]);
        if (text_equal(line, VALGRIND_REPORT_BEGINS) || text_equal(line, VALGRIND_REPORT_ENDS)) {
            end_report(&report, file, reports);
            inside = text_equal(line, VALGRIND_REPORT_BEGINS);
        } else if (inside) {
            add_line(&report, line, file);
        }
    }
    end_report(&report, file, reports);
}

void valgrind_reports_free(struct valgrind_reports *reports)
{
    strings_free(&reports->texts);
    strings_free(&reports->keys);
}
