#include "explore/recorder.h"

#include "core/stage.h"
#include "core/trace.h"
#include "explore/memory.h"
#include "explore/ordering.h"
#include "explore/step.h"

#include <inttypes.h>
#include <string.h>

enum {
    MOST_ACCESSES = 4096,
    LOOP_ACCESSES = 64,
};

#define SAY(record, ...) text_append((record)->row.action, sizeof(record)->row.action, __VA_ARGS__)

bool recording;
struct recording recorded;

static bool describing; /* the step's own operation is under way */

void recorder_reset(void)
{
    recorded.count = recorded.access_count = recorded.word_count = 0;
    memset(recorded.latest_line, 0, sizeof recorded.latest_line);
}

static struct record *current(void)
{
    static struct record before_any_step;
    return recorded.count > 0 ? &recorded.records[recorded.count - 1] : &before_any_step;
}

uint32_t recorder_line(uint32_t task, uint32_t site)
{
    const uint32_t line = trace_line(&task_calls[task], site);
    return line != 0 ? line : recorded.latest_line[task];
}

void recorder_begin_step(struct move move)
{
    RESERVE_ONE(recorded.records, recorded.count, recorded.capacity);
    recorded.count++;
    *current() = (struct record){.row = {.step = recorded.count, .task = move.task, .function = ""},
                                 .move = move,
                                 .woke_on = {NO_PLACE, 0}};
    describing = false;
}

void recorder_note(const char *text)
{
    char *note = current()->row.note;
    if (strstr(note, text) == NULL)
        text_append(note, ROW_TEXT_SIZE, "%s%s", note[0] != '\0' ? ", " : "", text);
}

static void locate(struct trace_row *row, uint32_t site)
{
    row->line = trace_line(current_calls, site);
    row->function = trace_function(current_calls, site);
    if (row->line != 0)
        recorded.latest_line[row->task] = row->line;
}

static void watch_word(void *address, uint32_t size)
{
    const uint32_t place = memory_place(address);
    if (place == NO_PLACE || place_region(place) == REGION_STACKS)
        return;
    if (place_region(place) == REGION_STAGE)
        address = stage_view(0) + place_offset(place);
    for (uint32_t index = 0; index < recorded.word_count; index++) {
        if (recorded.words[index] == address)
            return;
    }
    if (recorded.word_count < VIEW_MAX_WORDS) {
        recorded.words[recorded.word_count] = address;
        recorded.word_sizes[recorded.word_count++] = size;
    }
}

static void show_word(char text[VALUE_TEXT_SIZE], const struct operation *operation)
{
    if (operation->kind != OP_WAITV && operation_is_futex(operation) &&
        memory_is_mapped(operation->address, sizeof(uint32_t)))
        trace_format_value(text, value_read(operation->address, sizeof(uint32_t)),
                           sizeof(uint32_t));
}

/* What a frame holds once it has returned differs from run to run. */
static bool has_known_value(const struct operation *operation)
{
    const uint32_t place = memory_place(operation->address);
    return place != NO_PLACE && (place_region(place) != REGION_STACKS ||
                                 memory_is_mapped(operation->address, operation->size));
}

/* Described in advance too, in case the operation itself is what fails. */
void recorder_act(const struct operation *operation)
{
    describing = !step.acted;
    if (!describing)
        return;
    struct record *record = current();
    record->operation = *operation;
    memcpy(record->lead, record->row.note, sizeof record->lead);
    record->row.note[0] = '\0';
    locate(&record->row, operation->site);
    if (operation_is_atomic(operation) && !has_known_value(operation)) {
        SAY(record, "atomic %s", operation->kind == OP_LOAD ? "read" : "write");
        trace_name_place(record->row.place, operation->address);
        return;
    }
    struct effect expected = {0};
    if (operation_is_atomic(operation)) {
        expected.before = value_read(operation->address, operation->size);
        expected.after = operation_apply(operation, expected.before);
        expected.wrote = operation->kind == OP_CAS ? expected.before == operation->expected
                                                   : operation->kind != OP_LOAD;
        watch_word(operation->address, operation->size);
    } else if (operation->kind == OP_WAIT) {
        watch_word(operation->address, operation->size);
    }
    trace_describe(&record->row, operation, &expected);
    show_word(record->row.before, operation);
    show_word(record->row.after, operation);
}

void recorder_before(const struct operation *operation)
{
    struct record *record = current();
    if (operation->kind == OP_FENCE) {
        record->fenced_release |= order_releases(operation->order);
        record->fenced_acquire |= order_acquires(operation->order);
    } else if (operation->kind == OP_RELEASE_OBJECT) {
        char text[ROW_TEXT_SIZE] = "";
        text_append(text, sizeof text, "frees the %s",
                    stage_header()->objects[operation->operand].name);
        recorder_note(text);
    } else if (operation->kind == OP_RETURN && record->row.action[0] == '\0') {
        const uint32_t latest = recorded.latest_line[record->row.task];
        locate(&record->row, operation->site);
        if (latest != 0)
            recorded.latest_line[record->row.task] = latest;
        SAY(record, "returns");
    }
}

static void say_who(struct record *record, const char *verb, uint32_t who)
{
    SAY(record, ", %s ", verb);
    text_append_tasks(record->row.action, sizeof record->row.action, who);
}

static void say_how_it_ended(struct record *record)
{
    const struct operation *operation = &record->operation;
    if (tasks[record->row.task]->state == TASK_ASLEEP)
        SAY(record, ", sleeps");
    else if (operation_may_sleep(operation) && record->effect.result < 0)
        SAY(record, ", %s", trace_error_name((int)-record->effect.result));
    if (record->woken != 0)
        say_who(record, "wakes", record->woken);
    else if (record->woke_on.place != NO_PLACE && record->moved == 0)
        SAY(record, ", wakes nobody");
    if (record->moved != 0)
        say_who(record, "moves", record->moved);
}

static void note_choice(struct record *record)
{
    static const char *const notes[] = {
        [CHOICE_WEAK] = "a weak CAS may fail for no reason",
        [CHOICE_LINGER] = "others may still see the old value",
        [CHOICE_STALE] = "a stale value",
        [CHOICE_BEHIND] = "lands before a store that it does not know of",
    };
    if (!step.choice_taken)
        return;
    recorder_note(notes[step.move.choice]);
    if (!move_has_slot(step.move))
        return;
    const struct operation *operation = &record->operation;
    trace_format_value(record->row.after, value_read(operation->address, operation->size),
                       operation->size);
    memcpy(record->row.before, record->row.after, sizeof record->row.before);
}

void recorder_after(const struct operation *operation, const struct effect *effect)
{
    if (!describing)
        return;
    describing = false;
    struct record *record = current();
    char before[VALUE_TEXT_SIZE];
    memcpy(before, record->row.before, sizeof before);
    record->effect = *effect;
    trace_describe(&record->row, operation, effect);
    if (!operation_is_atomic(operation))
        memcpy(record->row.before, before, sizeof before);
    show_word(record->row.after, operation);
    say_how_it_ended(record);
    note_choice(record);
}

/* A loop makes the same accesses millions of times in one step, and naming each is slow. */
static bool is_recorded(uint32_t place, uint32_t size, bool writes, bool plain)
{
    for (uint32_t back = 1; back <= recorded.access_count && back <= LOOP_ACCESSES; back++) {
        const struct recorded_access *access = &recorded.accesses[recorded.access_count - back];
        if (access->step == recorded.count && access->task == current_task->index &&
            access->place == place && access->size == size && access->writes == writes &&
            access->plain == plain)
            return true;
    }
    return false;
}

void recorder_access(uint32_t place, uint32_t size, bool writes, bool plain)
{
    if (is_recorded(place, size, writes, plain))
        return;
    if (recorded.access_count == MOST_ACCESSES) {
        recorded.access_count /= 2;
        memmove(recorded.accesses, recorded.accesses + recorded.access_count,
                recorded.access_count * sizeof *recorded.accesses);
    }
    RESERVE_ONE(recorded.accesses, recorded.access_count, recorded.access_capacity);
    const uint32_t task = current_task->index;
    const struct operation *operation = &tasks[task]->pending;
    struct recorded_access *access = &recorded.accesses[recorded.access_count++];
    *access = (struct recorded_access){
        recorded.count, task, trace_line(current_calls, operation->site), place, size, writes,
        plain,          ""};
    trace_name_place(access->name, operation->address);
}

void recorder_wake(struct futex_key key, uint32_t woken)
{
    struct record *record = current();
    if (describing) {
        record->woke_on = key;
        record->woken |= woken;
    } else if (woken != 0) {
        char text[ROW_TEXT_SIZE] = "";
        text_append(text, sizeof text, "%swakes ",
                    tasks[record->row.task]->pending.kind == OP_NONE ||
                            record->move.choice == CHOICE_DIE
                        ? "the kernel "
                        : "");
        text_append_tasks(text, sizeof text, woken);
        recorder_note(text);
    }
}

void recorder_requeue(uint32_t moved, const void *target)
{
    current()->moved |= moved;
    if (moved == 0)
        return;
    char name[ROW_TEXT_SIZE];
    char text[ROW_TEXT_SIZE] = "";
    trace_name_place(name, target);
    text_append(text, sizeof text, "now queued on %s", name);
    recorder_note(text);
}

void recorder_fault(struct move move)
{
    static const char *const actions[] = {
        [CHOICE_SPURIOUS] = "wakes for no reason",
        [CHOICE_EINTR] = "interrupted, EINTR",
        [CHOICE_TIMEOUT] = "times out",
        [CHOICE_LATE] = "its deadline passes",
        [CHOICE_CLOCK_FORWARD] = "wall clock jumps ahead",
        [CHOICE_CLOCK_BACK] = "wall clock jumps back",
        [CHOICE_DIE] = "is killed",
    };
    struct record *record = current();
    const struct task *task = tasks[move.task];
    if (move.task == MAIN_TASK)
        return;
    if (task->state == TASK_ASLEEP || move.choice == CHOICE_DIE)
        locate(&record->row, task->pending.site);
    SAY(record, "%s", actions[move.choice]);
    if (task->may_expire && (move.choice == CHOICE_SPURIOUS || move.choice == CHOICE_EINTR))
        recorder_note("half of its time has passed");
}

void recorder_deferred_store(const struct task *task)
{
    struct record *record = current();
    locate(&record->row, task->pending.site);
    SAY(record, "makes the store that was put off");
}

void recorder_laps(uint64_t laps)
{
    const struct task *task = tasks[current()->row.task];
    char text[ROW_TEXT_SIZE] = "";
    if (task->state == TASK_SPINNING)
        text_append(text, sizeof text, "%s",
                    task->spin_is_endless ? "spins until memory changes" : "spins on");
    else if (laps != 0)
        text_append(text, sizeof text, "loops for %" PRIu64 " more operation%s", laps,
                    laps == 1 ? "" : "s");
    if (text[0] != '\0')
        recorder_note(text);
}

void recorder_end_step(void)
{
    const uint32_t asleep = world_tasks_in(TASK_ASLEEP);
    current()->row.asleep = asleep;
}
