/* Makes the trace that a person reads: loops folded, and where each task ended up. */
#include "core/trace.h"
#include "explore/census.h"
#include "explore/memory.h"
#include "explore/recorder.h"

#include <string.h>

enum {
    LONGEST_FOLD = 8,
    FEWEST_FOLDED_ROWS = 6,
};

static bool rows_match(uint32_t first, uint32_t second, uint32_t length)
{
    for (uint32_t offset = 0; offset < length; offset++) {
        const struct trace_row *left = &recorded.records[first + offset].row;
        const struct trace_row *right = &recorded.records[second + offset].row;
        if (left->task != right->task || left->line != right->line ||
            strcmp(left->action, right->action) != 0)
            return false;
    }
    return true;
}

static uint32_t times_repeated(uint32_t start, uint32_t length, uint32_t end)
{
    uint32_t times = 1;
    while (start + (times + 1) * length <= end && rows_match(start, start + times * length, length))
        times++;
    return times;
}

struct trace_row report_row(uint32_t record)
{
    struct trace_row row = recorded.records[record].row;
    if (recorded.records[record].lead[0] != '\0') {
        row.action[0] = '\0';
        text_append(row.action, sizeof row.action, "%s; %s", recorded.records[record].lead,
                    recorded.records[record].row.action);
    } else if (row.action[0] == '\0') {
        text_append(row.action, sizeof row.action, "%s",
                    row.note[0] != '\0' ? row.note : "goes on");
        row.note[0] = '\0';
    }
    return row;
}

static void add_row(struct trace *trace, uint32_t record)
{
    if (trace->row_count == TRACE_MAX_ROWS) {
        memmove(trace->rows, trace->rows + 1, --trace->row_count * sizeof trace->rows[0]);
        trace->rows_omitted = trace->rows[0].step - 1;
    }
    trace->rows[trace->row_count++] = report_row(record);
}

static void add_loop(struct trace *trace, uint32_t start, uint32_t length, uint32_t times)
{
    for (uint32_t offset = 0; offset < length; offset++)
        add_row(trace, start + offset);
    trace->rows[trace->row_count - 1].repeat_rows = length;
    trace->rows[trace->row_count - 1].repeat_times = times;
}

/* Returns how many records it took. */
static uint32_t add_folded(struct trace *trace, uint32_t start, uint32_t end)
{
    for (uint32_t length = 1; length <= LONGEST_FOLD; length++) {
        const uint32_t times = times_repeated(start, length, end);
        if (times >= 3 && times * length >= FEWEST_FOLDED_ROWS) {
            add_loop(trace, start, length, times);
            return times * length;
        }
    }
    add_row(trace, start);
    return 1;
}

static void summarise(struct task_summary *summary, uint32_t index)
{
    const struct task *task = tasks[index];
    const bool held = task->state == TASK_READY && (census.runnable & TASK_BIT(index)) == 0;
    *summary = (struct task_summary){
        .state = held ? TASK_AWAITING : task->state,
        .process = process_of(index),
        .line = trace_line(&task_calls[index], task->pending.site),
        .function =
            task->pending.site != 0 ? trace_function(&task_calls[index], task->pending.site) : "",
    };
    if (task->state != TASK_ASLEEP)
        return;
    current_task = &tasks[index]->context;
    FOR_EACH_WAITER (waiter) {
        if (waiter->task != index)
            continue;
        char name[ROW_TEXT_SIZE];
        trace_name_place(name, memory_address(waiter->key.place));
        text_append(summary->place, sizeof summary->place, "%s%s",
                    summary->place[0] != '\0' ? ", " : "", name);
    }
}

void report_rows(struct trace *trace, uint32_t loop_length)
{
    trace->row_count = trace->rows_omitted = 0;
    const uint32_t end = recorded.count - loop_length;
    for (uint32_t next = 0; next < end;)
        next += add_folded(trace, next, end);
    if (loop_length != 0)
        add_loop(trace, end, loop_length, 0);

    census_take();
    trace->task_count = task_count;
    for (uint32_t index = 0; index < task_count; index++)
        summarise(&trace->tasks[index], index);
}

void report_words(struct view *view)
{
    view->word_count = recorded.word_count;
    for (uint32_t index = 0; index < recorded.word_count; index++) {
        const uint32_t size = recorded.word_sizes[index];
        trace_name_place(view->words[index].place, recorded.words[index]);
        trace_format_value(view->words[index].value, value_read(recorded.words[index], size), size);
    }
}
