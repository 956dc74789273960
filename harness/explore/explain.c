/* Puts the cause of a failure into a sentence, from the record of its replay. */
#include "core/trace.h"
#include "explore/census.h"
#include "explore/memory.h"
#include "explore/ordering.h"
#include "explore/player.h"
#include "explore/recorder.h"
#include "explore/step.h"

#include <string.h>

enum {
    PROBE_STEPS = 200,
};

#define TELL(finding, ...) text_append((finding)->message, sizeof(finding)->message, __VA_ARGS__)
#define ASK(finding, ...) text_append((finding)->question, sizeof(finding)->question, __VA_ARGS__)

static bool would_go_on_if_woken(uint32_t sleeper)
{
    const struct operation *wait = &tasks[sleeper]->pending;
    if (wait->kind == OP_LOCK_PI)
        return (value_read(wait->address, sizeof(uint32_t)) & FUTEX_TID_MASK) == 0;
    struct move move = {.task = (uint8_t)sleeper,
                        .choice = wait->kind == OP_WAIT ? CHOICE_SPURIOUS : CHOICE_EINTR};
    for (uint32_t steps = 0; steps < PROBE_STEPS; steps++) {
        const enum step_result result = step_take(move);
        if (step.returned || result == STEP_FAILED)
            return step.returned;
        const bool runs = (census.runnable & TASK_BIT(sleeper)) != 0;
        if (census.runnable == 0)
            return false;
        move = (struct move){
            .task = (uint8_t)(runs ? sleeper : (uint32_t)__builtin_ctz(census.runnable))};
    }
    return false;
}

void explain_hang_kind(void)
{
    struct step_failure failure = step_failure;
    const struct checkpoint hang = checkpoint_take();
    const uint32_t sleepers = world_tasks_in(TASK_ASLEEP);
    const uint32_t stuck = sleepers | world_tasks_in(TASK_SPINNING);
    if (stuck != 0)
        failure.task = (uint32_t)__builtin_ctz(stuck);
    FOR_EACH_TASK (sleeper, sleepers) {
        if (failure.what.kind == FINDING_DEADLOCK && would_go_on_if_woken(sleeper)) {
            failure.what.kind = FINDING_LOST_WAKEUP;
            failure.task = sleeper;
        }
        checkpoint_return(&hang);
    }
    failure.what.site = tasks[failure.task]->pending.site;
    step_failure = failure;
}

static uint32_t last_step_of(uint32_t task)
{
    uint32_t number = recorded.count;
    while (number > 0 && recorded.records[number - 1].row.task != task)
        number--;
    return number;
}

/* A later wake on the sleeper's word that could not reach it, being in another key space. */
static const struct record *wake_in_vain(uint32_t sleeper, struct futex_key *key)
{
    FOR_EACH_WAITER (waiter) {
        for (uint32_t index = last_step_of(sleeper);
             waiter->task == sleeper && index < recorded.count; index++) {
            const struct record *record = &recorded.records[index];
            *key = waiter->key;
            if (record->woke_on.place == key->place &&
                record->woke_on.private_to != key->private_to)
                return record;
        }
    }
    return NULL;
}

static void explain_lost_wakeup(struct finding *finding, const struct trace *trace)
{
    const uint32_t sleeper = step_failure.task;
    const char *name = task_name_of(sleeper);
    const uint32_t slept_at = last_step_of(sleeper);
    struct futex_key key;
    const struct record *wake = wake_in_vain(sleeper, &key);
    const bool is_timed = tasks[sleeper]->sleep_end != 0;
    TELL(finding, "%s could go on, but sleeps on %s %s", name, trace->tasks[sleeper].place,
         is_timed ? "until its time-out" : "for ever");
    if (wake != NULL) {
        TELL(finding, ": its wait is %s, and the wake at step %u is %s.",
             key.private_to != 0 ? "private to its process" : "shared", wake->row.step,
             wake->woke_on.private_to != 0 ? "private to the waker's process" : "shared");
        ASK(finding, "Which futex calls can meet each other, and where may this word live?");
        return;
    }
    TELL(finding, ": nobody is left to wake it.");
    if (slept_at == recorded.count)
        ASK(finding,
            "%s falls asleep at step %u, when all else is over. Why did the value that it waits on "
            "not stop it?",
            name, slept_at);
    else
        ASK(finding,
            "%s falls asleep at step %u. Which later step should have woken it, and what could "
            "that task know about %s?",
            name, slept_at, name);
}

static void tell_tasks(struct finding *finding, uint32_t who, const char *of_one,
                       const char *of_several)
{
    if (who == 0)
        return;
    if (finding->message[0] != '\0')
        TELL(finding, ", and ");
    text_append_tasks(finding->message, sizeof finding->message, who);
    TELL(finding, " %s", (who & (who - 1)) == 0 ? of_one : of_several);
}

static void explain_deadlock(struct finding *finding)
{
    tell_tasks(finding, world_tasks_in(TASK_ASLEEP),
               "sleeps for ever, and would only sleep again if woken",
               "sleep for ever, and would only sleep again if woken");
    tell_tasks(finding, world_tasks_in(TASK_SPINNING), "spins for ever", "spin for ever");
    if (finding->message[0] == '\0')
        tell_tasks(finding, census.living, "waits for something that the contract promises",
                   "wait for something that the contract promises");
    TELL(finding, ": no task is left to change anything.");
}

static const struct recorded_access *rival_of(const struct recorded_access *access)
{
    for (const struct recorded_access *rival = access; rival-- > recorded.accesses;) {
        if (rival->task != access->task && (rival->writes || access->writes) &&
            (rival->plain || access->plain) &&
            places_overlap(rival->place, rival->size, access->place, access->size))
            return rival;
    }
    return NULL;
}

static uint32_t order_used(const struct record *record)
{
    const struct operation *operation = &record->operation;
    return operation->kind == OP_CAS && !record->effect.wrote ? operation->failure_order
                                                              : operation->order;
}

/* The task's last atomic read. `fenced` says whether an acquire fence came with or after it. */
static const struct record *last_read(uint32_t task, bool *fenced)
{
    for (const struct record *record = recorded.records + recorded.count;
         record-- > recorded.records;) {
        if (record->row.task != task)
            continue;
        *fenced |= record->fenced_acquire;
        if (operation_is_atomic(&record->operation) && record->operation.kind != OP_STORE)
            return record;
    }
    return NULL;
}

/* The last write to what `read` read, by the task that made `access` and no earlier. */
static const struct record *write_read_by(const struct record *read,
                                          const struct recorded_access *access, bool *fenced)
{
    const struct record *write = NULL;
    for (const struct record *record = recorded.records + (access->step > 0 ? access->step - 1 : 0);
         record < read; record++) {
        if (record->row.task != access->task)
            continue;
        if (record->effect.wrote && strcmp(record->row.place, read->row.place) == 0)
            write = record;
        *fenced |= record->fenced_release;
    }
    return write;
}

static void blame_weak_order(struct finding *finding, const struct recorded_access *first,
                             const struct recorded_access *second)
{
    bool acquired = false;
    bool released = false;
    const struct record *read = last_read(second->task, &acquired);
    const struct record *write = read != NULL ? write_read_by(read, first, &released) : NULL;
    if (write == NULL)
        return;
    const bool write_is_weak = !released && !order_releases(order_used(write));
    const struct record *culprit = write_is_weak ? write : read;
    if (culprit->row.line == 0 ||
        (!write_is_weak && (acquired || order_acquires(order_used(read)))))
        return;
    finding->line = culprit->row.line;
    ASK(finding,
        "Step %u reads what step %u wrote. With the memory order on line %u, what else does it "
        "promise to show?",
        read->row.step, write->row.step, finding->line);
}

static void tell_access(struct finding *finding, const struct recorded_access *access)
{
    TELL(finding, "%s's %s%s at step %u", task_name_of(access->task),
         !access->plain      ? "atomic "
         : access->line != 0 ? "plain "
                             : "",
         access->writes ? "write" : "read", access->step);
    if (access->line != 0)
        TELL(finding, " (line %u)", access->line);
}

static void explain_race(struct finding *finding)
{
    if (recorded.access_count == 0) {
        TELL(finding, "Nothing orders an access by %s after another task's.",
             task_name_of(step_failure.task));
        return;
    }
    const struct recorded_access *access = &recorded.accesses[recorded.access_count - 1];
    const struct recorded_access *rival = rival_of(access);
    TELL(finding, "On %s, nothing orders ", access->name);
    tell_access(finding, access);
    TELL(finding, " after ");
    if (rival != NULL)
        tell_access(finding, rival);
    TELL(finding, rival != NULL ? "." : "an earlier access by another task.");
    if (rival != NULL && rival->plain && access->plain && access->line == 0)
        blame_weak_order(finding, rival, access);
}

void explain_failure(struct outcome *outcome)
{
    struct finding *finding = &outcome->finding;
    *finding = (struct finding){.kind = step_failure.what.kind,
                                .line = recorder_line(step_failure.task, step_failure.what.site)};
    if (step_failure.cause == CAUSE_RACE)
        explain_race(finding);
    else if (step_failure.cause == CAUSE_STATED)
        TELL(finding, "%s", step_failure.what.message);
    else if (finding->kind == FINDING_LOST_WAKEUP)
        explain_lost_wakeup(finding, &outcome->trace);
    else
        explain_deadlock(finding);
    /* A scenario that sees a lost wakeup reports it from a task that is awake. */
    const uint32_t sleepers = world_tasks_in(TASK_ASLEEP);
    if (finding->kind == FINDING_LOST_WAKEUP && step_failure.what.site == 0 && sleepers != 0)
        finding->line = outcome->trace.tasks[__builtin_ctz(sleepers)].line;
    if (finding->question[0] == '\0')
        ASK(finding, "%s", finding_question(finding->kind));
}
