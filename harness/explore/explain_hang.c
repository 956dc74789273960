#include "explore/census.h"
#include "explore/explain.h"
#include "explore/player.h"
#include "explore/recorder.h"
#include "explore/step.h"

enum {
    PROBE_STEPS = 200,
};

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

void explain_lost_wakeup(struct finding *finding, const struct trace *trace)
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
    TELL(finding, " %s", several_tasks(who) ? of_several : of_one);
}

void explain_deadlock(struct finding *finding)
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
