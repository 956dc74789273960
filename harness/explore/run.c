#include "explore/run.h"

#include "explore/defer.h"
#include "explore/memory.h"
#include "explore/perform.h"
#include "explore/recorder.h"
#include "explore/spin.h"
#include "explore/step.h"

enum {
    /* Race-free plain accesses need no interleaving, but a loop of them must let others run. */
    PLAIN_ACCESSES_PER_STEP = 256,
};

uint64_t run_resumes;

void run_count_resumes(uint32_t count)
{
    step_work += (run_resumes % RESUMES_PER_UNIT_OF_WORK + count) / RESUMES_PER_UNIT_OF_WORK;
    run_resumes += count;
}

struct task *run_select(uint32_t index)
{
    struct task *task = task_edit(index);
    current_task = &task->context;
    current_calls = knowledge.exact ? &task_calls[index] : NULL;
    image_enter_process(process_of(index));
    return task;
}

static bool is_pause(const struct operation *operation)
{
    return (operation->kind >= OP_PAUSE && operation->kind <= OP_AWAIT_QUIET) ||
           operation->kind == OP_GATE_WAIT;
}

/* Whether it matters to other tasks when the operation happens. */
static bool is_visible(const struct operation *operation)
{
    if (operation_is_atomic(operation) || operation_is_futex(operation))
        return true;
    if (is_plain_access(operation)) {
        if (operation->site == 0 || in_own_frames(operation->address))
            return false;
        return step.plain_accesses >= PLAIN_ACCESSES_PER_STEP ||
               (operation->kind == OP_WRITE && task_may_die(current_task->index));
    }
    return operation->kind == OP_SLEEP || operation->kind == OP_YIELD ||
           operation->kind == OP_CLOCK ||
           (operation->kind == OP_FENCE && operation->order == memory_order_seq_cst);
}

static void resume(struct task *task, uint64_t value)
{
    coroutine_resume(task, value);
    run_count_resumes(1);
    if (task->pending.kind == OP_NONE)
        perform_end(task, TASK_DONE);
}

static void restart_block_count(void)
{
    step_work += blocks_run / BLOCKS_PER_UNIT_OF_WORK;
    blocks_run = 0;
}

/* A search may not see a task touch its own frames, so that must be no step of a replay either. */
void run_to_first_operation(struct task *task)
{
    blocks_run = 0;
    resume(task, 0);
    while (task->state == TASK_READY && is_plain_access(&task->pending) &&
           in_own_frames(task->pending.address))
        resume(task, perform_pending(task));
}

static uint64_t perform_visible(struct task *task, uint32_t signature)
{
    if (!step.acted)
        step.site = task->pending.site;
    task->in_call |= task->context.depth > 0;
    step.called_futex = operation_is_futex(&task->pending);
    step.quiet = !step.called_futex;
    step.plain_accesses = 0;
    restart_block_count();
    if (recording)
        recorder_act(&task->pending);
    const uint64_t value = perform_pending(task);
    if (!step.quiet)
        spin_forget(task);
    else if (!step.choice_taken && task->pending.site != 0)
        spin_remember(task, signature);
    step.acted = true;
    return value;
}

static uint64_t perform_hidden(struct task *task, bool looping)
{
    const struct operation *operation = &task->pending;
    const bool is_local = is_plain_access(operation) && in_own_frames(operation->address);
    step.plain_accesses += is_plain_access(operation) && !is_local;
    if (looping && !is_local && operation->kind != OP_READ && operation->kind != OP_FENCE &&
        operation->kind != OP_THREAD_ID)
        spin_interrupt(task);
    const uint64_t value = perform_pending(task);
    if (looping)
        spin_teach_echo(operation, value);
    return value;
}

/* Whether the step goes on through a visible operation that comes after its own. */
static bool loop_goes_on(struct task *task, uint32_t signature, bool *skipped)
{
    if (!spin_is_repeat(task, signature))
        return false;
    const enum spin_verdict verdict = spin_lap(task);
    *skipped = verdict == SPIN_SKIPPED;
    return verdict != SPIN_STUCK;
}

void run_step(struct task *task)
{
    const bool presumed_spinning = task->state == TASK_SPINNING;
    bool looping = false;
    task->state = TASK_READY;
    blocks_run = 0;
    for (bool first = true; task->state == TASK_READY && (first || !is_pause(&task->pending));
         first = false) {
        if (has_deferred(task) && defer_is_due(task)) {
            if (step.acted)
                break;
            defer_complete(task);
        }
        if (!is_visible(&task->pending)) {
            resume(task, perform_hidden(task, looping));
            continue;
        }
        if (step.acted && !looping)
            break;
        const uint32_t signature = spin_signature(task);
        bool skipped = false;
        if (!step.acted) {
            looping = step.move.choice == CHOICE_NONE && spin_is_repeat(task, signature);
            spin_begin(presumed_spinning);
        } else if (!loop_goes_on(task, signature, &skipped)) {
            break;
        }
        if (skipped)
            continue;
        const uint64_t value = perform_visible(task, signature);
        looping &= step.quiet && !step.choice_taken;
        if (looping)
            spin_teach_echo(&task->pending, value);
        else
            spin_echo_count = 0;
        if (task->state == TASK_READY)
            resume(task, value);
    }
    if (looping)
        spin_interrupt(task);
    if (active_scenario->may_spin && task->in_call && step.acted && !step.quiet)
        task->changes += task->changes < RESTLESS_CHANGES;
    /* A futex call ends any collapsed loop, so what came before it need not tell states apart. */
    if (operation_is_futex(&task->pending))
        spin_forget(task);
    restart_block_count();
    if (recording && step.acted)
        recorder_laps(spin_laps());
}
