#include "runner/record.h"

#include "core/task.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_CHARACTER = 4
};

/* The size of the valid character at the start of `text`, or 0. Jansson is the judge. */
static size_t character_size(const char *text)
{
    for (size_t size = 1; size <= LONGEST_CHARACTER && text[size - 1]; size++) {
        json_t *valid = json_stringn(text, size);
        json_decref(valid);
        if (valid)
            return size;
    }
    return 0;
}

json_t *record_text(const char *text)
{
    static const char replacement[] = "\xEF\xBF\xBD";
    json_t *string = json_string(text ? text : "");
    if (string || !text)
        return string;

    char *mended = malloc(strlen(text) * strlen(replacement) + 1);
    if (!mended)
        return NULL;
    char *end = mended;
    while (*text) {
        const size_t size = character_size(text);
        end = size ? mempcpy(end, text, size) : stpcpy(end, replacement);
        text += size ? size : 1;
    }
    string = json_stringn(mended, (size_t)(end - mended));
    free(mended);
    return string;
}

static void set_text(json_t *object, const char *key, const char *text)
{
    json_object_set_new(object, key, record_text(text));
}

static void set_number(json_t *object, const char *key, int64_t number)
{
    json_object_set_new(object, key, json_integer(number));
}

static json_t *add_array(json_t *object, const char *key)
{
    json_object_set_new(object, key, json_array());
    return json_object_get(object, key);
}

static json_t *add_object(json_t *object, const char *key)
{
    json_object_set_new(object, key, json_object());
    return json_object_get(object, key);
}

static json_t *append_object(json_t *array)
{
    json_array_append_new(array, json_object());
    return json_array_get(array, json_array_size(array) - 1);
}

static void fill_row(json_t *object, const struct trace_row *row)
{
    set_number(object, "step", row->step);
    set_text(object, "task", task_name_of(row->task));
    set_number(object, "line", row->line);
    set_text(object, "function", row->function);
    set_text(object, "action", row->action);
    set_text(object, "note", row->note);
    set_text(object, "place", row->place);
    set_text(object, "before", row->before);
    set_text(object, "after", row->after);

    json_t *asleep = add_array(object, "asleep");
    for (uint32_t task = 0; task < TASK_SLOTS; task++)
        if (row->asleep & (1U << task))
            json_array_append_new(asleep, record_text(task_name_of(task)));
    if (row->repeat_rows > 0) {
        json_t *repeat = add_object(object, "repeat");
        set_number(repeat, "rows", row->repeat_rows);
        set_number(repeat, "times", row->repeat_times);
    }
}

static void fill_task(json_t *object, uint32_t index, const struct task_summary *task)
{
    static const char *const states[] = {
        [TASK_READY] = "ready",       [TASK_ASLEEP] = "asleep", [TASK_SPINNING] = "spinning",
        [TASK_AWAITING] = "awaiting", [TASK_DONE] = "done",     [TASK_DEAD] = "dead",
    };
    set_text(object, "name", task_name_of(index));
    set_number(object, "process", task->process);
    set_text(object, "state", states[task->state]);
    set_number(object, "line", task->line);
    set_text(object, "function", task->function);
    set_text(object, "place", task->place);
}

static void fill_origin(json_t *object, const struct case_report *report,
                        const struct engine_run *run)
{
    set_text(object, "scenario", report->scenarios[run->scenario - 1].title);
    set_number(object, "scenario_index", run->scenario);
    set_text(object, "engine", engine_set_name(run->engine));
}

static void fill_execution(json_t *object, const struct case_report *report,
                           const struct engine_run *run)
{
    const struct trace *trace = &report->outcome.trace;

    fill_origin(object, report, run);
    if (run->engine == ENGINES_EXPLORE)
        set_text(object, "schedule", report->outcome.schedule);
    else
        set_number(object, "seed", (int64_t)report->options->stress.seed);

    json_t *tasks = add_array(object, "tasks");
    for (uint32_t i = 0; i < trace->task_count; i++)
        fill_task(append_object(tasks), i, &trace->tasks[i]);
    json_t *rows = add_array(object, "trace");
    for (uint32_t i = 0; i < trace->row_count; i++)
        fill_row(append_object(rows), &trace->rows[i]);
    set_number(object, "steps_omitted", trace->rows_omitted);
}

static void fill_view(json_t *object, const struct view *view)
{
    json_t *moves = add_array(object, "moves");
    for (uint32_t i = 0; i < view->move_count; i++) {
        json_t *move = append_object(moves);
        set_text(move, "token", view->moves[i].token);
        fill_row(move, &view->moves[i].row);
    }
    json_t *words = add_array(object, "words");
    for (uint32_t i = 0; i < view->word_count; i++) {
        json_t *word = append_object(words);
        set_text(word, "place", view->words[i].place);
        set_text(word, "value", view->words[i].value);
    }
}

static void fill_finding(json_t *object, const struct finding *finding)
{
    set_text(object, "kind", finding_kind_name(finding->kind));
    set_text(object, "message", finding->message);
    set_text(object, "question", finding->question);
    set_number(object, "line", finding->line);
}

static void add_finding(json_t *record, const struct case_report *report)
{
    json_t *finding = add_object(record, "finding");

    fill_finding(finding, &report->finding);
    if (report->found_by)
        fill_execution(finding, report, report->found_by);
    else
        add_array(finding, "trace");
}

static void add_replay(json_t *record, const struct case_report *report)
{
    json_t *execution = add_object(record, "execution");

    fill_execution(execution, report, report->replayed);
    if (report->outcome.verdict == VERDICT_FAIL)
        fill_finding(add_object(execution, "finding"), &report->outcome.finding);
    if (report->options->view)
        fill_view(execution, &report->outcome.view);
}

static void add_scenarios(json_t *record, const struct case_report *report)
{
    json_t *scenarios = add_array(record, "scenarios");

    for (uint32_t i = 0; i < report->scenario_count; i++) {
        const struct case_scenario *entry = &report->scenarios[i];
        json_t *object = append_object(scenarios);
        set_number(object, "index", i + 1);
        set_text(object, "title", entry->title);
        set_text(object, "engines", engine_set_name(entry->scenario.engines));
        set_number(object, "tasks", scenario_task_count(&entry->scenario));
        if (entry->expected != FINDING_NONE)
            set_text(object, "expects", finding_kind_name(entry->expected));
    }
}

static void add_coverage(json_t *record, const struct case_report *report)
{
    json_t *runs = add_array(record, "coverage");
    for (uint32_t i = 0; i < report->run_count; i++) {
        const struct coverage *coverage = &report->runs[i].coverage;
        json_t *object = append_object(runs);
        fill_origin(object, report, &report->runs[i]);
        set_text(object, "summary", coverage->summary);
        json_object_set_new(object, "complete", json_boolean(coverage->complete));
        set_number(object, "bound", coverage->bound);
        set_number(object, "states", (int64_t)coverage->states);
        set_number(object, "steps", (int64_t)coverage->steps);
        set_number(object, "runs", (int64_t)coverage->random_runs);
    }

    json_t *notes = add_array(record, "notes");
    for (uint32_t i = 0; i < report->scenario_count; i++)
        if (*report->scenarios[i].note)
            json_array_append_new(notes, record_text(report->scenarios[i].note));
}

json_t *record_of(const struct case_report *report)
{
    json_t *record = json_object();

    set_text(record, "name", report->test.name);
    add_scenarios(record, report);
    if (report->options->list)
        return record;

    set_text(record, "status", case_status_name(report->status));
    if (report->status == CASE_FAIL)
        add_finding(record, report);
    else if (report->status != CASE_PASS)
        set_text(record, "reason", report->reason);
    add_coverage(record, report);
    if (report->replayed)
        add_replay(record, report);
    return record;
}

bool record_write(const struct case_report *report, int descriptor)
{
    json_t *record = record_of(report);
    char *line = json_dumps(record, JSON_COMPACT);
    const bool written = line && dprintf(descriptor, "%s\n", line) > 0;

    free(line);
    json_decref(record);
    return written;
}
