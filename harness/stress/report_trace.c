/* Turns the journal and the seats into a trace. */
#include "stress/report.h"

#include "core/trace.h"
#include "stress/journal.h"
#include "stress/memory.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

enum {
    SHOWN_ROWS = 32,
};

#define SAY(row, ...) text_append((row)->action, sizeof(row)->action, __VA_ARGS__)

static const char *awakening(int64_t result)
{
    if (result == -ETIMEDOUT)
        return "times out";
    return result == -EINTR ? "gets a signal, EINTR" : "wakes up";
}

static void describe(struct trace_row *row, const struct entry *entry)
{
    const struct effect *effect = &entry->effect;

    if (entry->kind == ENTRY_DEATH) {
        SAY(row, "is killed");
    } else if (entry->kind == ENTRY_AWAKE) {
        SAY(row, "%s", awakening(effect->result));
    } else {
        trace_describe(row, &entry->operation, effect);
        if (entry->kind == ENTRY_SLEEP)
            SAY(row, ", %s",
                effect->result < 0 ? trace_error_name((int)-effect->result) : "sleeps");
        else if (entry->operation.kind == OP_WAKE && effect->result == 0)
            SAY(row, ", wakes nobody");
        if (effect->woken != 0)
            SAY(row, ", wakes %" PRIu32, effect->woken);
        if (effect->moved != 0)
            SAY(row, ", moves %" PRIu32, effect->moved);
    }
}

static void add_row(struct trace *trace, const struct entry *entry)
{
    const struct operation *operation = &entry->operation;
    struct trace_row *row = &trace->rows[trace->row_count];
    const bool first = trace->row_count == 0;
    const bool is_note = operation->kind == OP_NOTE;

    if (is_note && !first && row[-1].task == entry->task && row[-1].note[0] == '\0') {
        text_append(row[-1].note, sizeof row->note, "%s", (const char *)operation->address);
        return;
    }
    const bool sleeps = entry->kind == ENTRY_SLEEP && entry->effect.result == 0;
    *row = (struct trace_row){
        .step = trace->rows_omitted + ++trace->row_count,
        .task = entry->task,
        .line = trace_line(&entry->calls, operation->site),
        .function = operation->site != 0 ? trace_function(&entry->calls, operation->site) : "",
        .asleep = ((first ? 0 : row[-1].asleep) & ~TASK_BIT(entry->task)) |
                  (sleeps ? TASK_BIT(entry->task) : 0),
    };
    if (is_note)
        SAY(row, "%s", (const char *)operation->address);
    else
        describe(row, entry);
}

static void keep_last_rows(struct trace *trace)
{
    if (trace->row_count <= SHOWN_ROWS)
        return;
    const uint32_t dropped = trace->row_count - SHOWN_ROWS;
    memmove(trace->rows, trace->rows + dropped, SHOWN_ROWS * sizeof *trace->rows);
    trace->row_count = SHOWN_ROWS;
    trace->rows_omitted += dropped;
}

static struct task_summary summarise(uint32_t task, bool spinning)
{
    static const enum task_state states[SEAT_STATES] = {
        [SEAT_NAPPING] = TASK_ASLEEP,    [SEAT_TIMED] = TASK_ASLEEP, [SEAT_ASLEEP] = TASK_ASLEEP,
        [SEAT_AWAITING] = TASK_AWAITING, [SEAT_DONE] = TASK_DONE,    [SEAT_DEAD] = TASK_DEAD,
    };
    const struct seat *seat = &run->seats[task];
    struct task_summary summary = {
        .state = spinning ? TASK_SPINNING : states[state_of(seat->status)],
        .process = scenario_process_of(active_scenario, task),
        .function = "",
    };

    if (seat->in_call || summary.state == TASK_ASLEEP || spinning) {
        summary.line = trace_line(&seat->calls, seat->site);
        summary.function = trace_function(&seat->calls, seat->site);
    }
    if (summary.state == TASK_ASLEEP && seat->sleeps_on != NULL)
        trace_name_place(summary.place, seat->sleeps_on);
    return summary;
}

void report_trace(struct trace *trace, uint32_t spinning)
{
    static struct entry entries[JOURNAL_SIZE];
    const uint64_t last = atomic_load(&run->entries);
    const uint64_t omitted = last > JOURNAL_SIZE ? last - JOURNAL_SIZE : 0;
    uint32_t count = 0;

    for (uint64_t number = omitted + 1; number <= last; number++)
        count += journal_read(&entries[count], number);

    trace_name_engine_place = memory_name_place;
    trace->row_count = 0;
    trace->rows_omitted = (uint32_t)omitted;
    for (uint32_t i = 0; i < count; i++)
        add_row(trace, &entries[i]);
    keep_last_rows(trace);

    trace->task_count = scenario_task_count(active_scenario);
    for (uint32_t task = 0; task < trace->task_count; task++)
        trace->tasks[task] = summarise(task, spinning & TASK_BIT(task));
    trace_name_engine_place = NULL;
}
