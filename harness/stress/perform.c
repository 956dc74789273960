#include "stress/perform.h"

#include "core/solution.h"
#include "core/stage.h"
#include "stress/await.h"
#include "stress/clock.h"
#include "stress/faults.h"
#include "stress/halt.h"
#include "stress/journal.h"
#include "stress/memory.h"
#include "stress/pace.h"
#include "stress/tools.h"
#include "stress/valgrind.h"

#include <unistd.h>

enum {
    RECORDED_SPINS = 8,
    MOST_PROGRESS = 1 << 22, /* a scenario that goes on longer is looping */
};

static bool is_observed(const struct operation *operation)
{
    return active_scenario->observe != NULL && operation->site != 0;
}

void perform_account(const struct operation *operation, const struct effect *effect)
{
    if (is_observed(operation))
        books_lock();
    task_account(operation, effect);
    if (is_observed(operation))
        books_unlock();
}

uint64_t perform_reserve_entry(void)
{
    return actor.unchanging <= RECORDED_SPINS ? journal_reserve() : 0;
}

void perform_record(uint64_t number, enum entry_kind kind, const struct operation *operation,
                    const struct effect *effect)
{
    if (number != 0)
        journal_write(number, kind, operation, effect);
}

static void note_change(void)
{
    work_add(&actor.seat->work.changes, 1);
    actor.unchanging = 0;
}

static void note_progress(void)
{
    actor.unchanging = 0;
    if (atomic_fetch_add_explicit(&run->progress, 1, memory_order_relaxed) > MOST_PROGRESS)
        abandon_run("the scenario does not come to an end");
}

static bool books_are_locked(void)
{
    return atomic_load_explicit(&stage_header()->books_locked, memory_order_relaxed) != 0;
}

/* Lets others in. A task that may hold the books is neither delayed nor killed. */
static void step(bool willing)
{
    if (books_are_locked())
        return;
    if (atomic_load_explicit(&run->awaiting, memory_order_relaxed) & ~TASK_BIT(MAIN_TASK))
        await_release_ready();
    pace_step(willing);
}

static void mortal_step(bool willing)
{
    current_task->output_size = 0;
    actor.unchanging++;
    step(willing);
    stand_still_if_halted();
    if (!books_are_locked())
        die_if_due();
}

static uint64_t perform_atomic(const struct operation *operation)
{
    mortal_step(false);
    memory_check(operation->address, operation->size, operation->site);

    /* An observer, or helgrind, sees the operations in the order in which they took effect. */
    const bool watched = is_observed(operation) || valgrind_tool == VALGRIND_HELGRIND;
    if (watched)
        books_lock();
    uint64_t number = perform_reserve_entry();
    const bool doomed = operation->kind == OP_CAS && operation->weak && weak_cas_fails();
    VALGRIND_DISABLE_ERROR_REPORTING;
    const struct effect effect = atomics_execute(operation, doomed);
    VALGRIND_ENABLE_ERROR_REPORTING;
    helgrind_atomic(operation, &effect);
    if (effect.after != effect.before) {
        note_change();
        number = number != 0 ? number : journal_reserve();
    }
    perform_record(number, ENTRY_OPERATION, operation, &effect);
    task_account(operation, &effect);
    if (watched)
        books_unlock();

    if (operation->kind != OP_CAS)
        return effect.before;
    if (!effect.wrote)
        value_write(operation->second, operation->size, effect.before);
    return effect.wrote;
}

static void perform_access(const struct operation *operation)
{
    if (operation->site == 0)
        helgrind_datum(operation);
    if (operation->site == 0 || memory_is_own_stack(operation->address))
        return;
    actor.unchanging++;
    step(false);
    stand_still_if_halted();
    if (operation->kind == OP_WRITE)
        note_change();
    perform_record(perform_reserve_entry(), ENTRY_OPERATION, operation, NULL);
    memory_check(operation->address, operation->size, operation->site);
}

static uint64_t perform_system_call(const struct operation *operation)
{
    mortal_step(operation->kind == OP_YIELD);
    const int64_t result = operation_may_sleep(operation) ? kernel_sleep(operation)
                           : operation->kind == OP_SLEEP  ? kernel_nap(operation)
                                                          : kernel_call(operation);
    if (result >= 0)
        return (uint64_t)result;
    current_task->error = (int32_t)-result;
    return UINT64_MAX;
}

static uint64_t begin_deadline(const struct operation *operation)
{
    actor.seat->has_deadline = operation->expected != PATIENCE_ENDLESS;
    actor.patience = (int64_t)operation->operand;
    if (actor.seat->has_deadline && actor.patience > atomic_load(&run->longest_deadline))
        atomic_store(&run->longest_deadline, actor.patience);
    return (uint64_t)tasks_now(CLOCK_MONOTONIC);
}

static uint64_t perform_for_libc(const struct operation *operation)
{
    switch (operation->kind) {
    case OP_CLOCK:
        step(false);
        deadline_may_pass();
        work_add(&actor.seat->work.clock_reads, 1);
        return (uint64_t)tasks_now((clockid_t)operation->expected);
    case OP_THREAD_ID:
        return (uint64_t)actor.seat->thread;
    case OP_PROCESS_ID:
        return (uint64_t)getpid();
    case OP_ALLOCATE:
        return (uintptr_t)memory_allocate(operation->operand, operation->expected);
    default:
        journal_write(journal_reserve(), ENTRY_OPERATION, operation, NULL);
        memory_free(operation->address);
        return 0;
    }
}

static uint64_t perform_for_scenario(const struct operation *operation)
{
    switch (operation->kind) {
    case OP_PAUSE:
        note_progress();
        mortal_step(true);
        return 0;
    case OP_GATE_OPEN:
        ANNOTATE_HAPPENS_BEFORE(operation->address);
        atomic_store(&((struct gate *)operation->address)->open, 1);
        return 0;
    case OP_RELEASE_OBJECT:
        journal_write(journal_reserve(), ENTRY_OPERATION, operation, NULL);
        memory_release_object((uint32_t)operation->operand);
        return 0;
    case OP_DEADLINE_BEGIN:
        return begin_deadline(operation);
    case OP_DEADLINE_END:
        actor.seat->has_deadline = false;
        return (uint64_t)tasks_now(CLOCK_MONOTONIC);
    case OP_DEAD_TASKS:
        return atomic_load(&run->dead);
    case OP_SAW_STALE: /* the fences around each call see to that */
        return false;
    case OP_NOTE:
        journal_write(journal_reserve(), ENTRY_OPERATION, operation, NULL);
        return 0;
    case OP_RETURN:
        atomic_thread_fence(memory_order_seq_cst);
        actor.seat->in_call = false;
        note_progress();
        return 0;
    case OP_FAIL:
        halt_run(HALT_FAILED, &task_failure);
    default:
        note_progress();
        mortal_step(false);
        await_perform(operation);
        return 0;
    }
}

static void note_place(const struct operation *operation)
{
    struct seat *seat = actor.seat;

    if (!seat->in_call && solution.instrumented) {
        atomic_thread_fence(memory_order_seq_cst);
        seat->in_call = true;
    }
    seat->site = operation->site;
    seat->calls = *current_calls;
}

static uint64_t perform(void)
{
    /* An observer's own operations overwrite task_operation. */
    const struct operation operation = task_operation;

    stand_still_if_halted();
    blocks_run = 0;
    work_add(&actor.seat->work.operations, 1);
    if (operation.site != 0 && operation.kind != OP_RETURN)
        note_place(&operation);

    if (operation_is_atomic(&operation))
        return perform_atomic(&operation);
    if (operation_is_system_call(&operation))
        return perform_system_call(&operation);
    if (operation.kind >= OP_PAUSE)
        return perform_for_scenario(&operation);
    if (operation.kind >= OP_CLOCK)
        return perform_for_libc(&operation);
    if (operation.kind == OP_FENCE) {
        atomics_fence(operation.order);
        helgrind_fence(operation.order);
        perform_account(&operation, &(struct effect){0});
    } else {
        perform_access(&operation);
    }
    return 0;
}

/*
 * A solution with no other hooks can be built with -fsanitize-coverage=trace-pc and this wrap, so
 * that it is still delayed between its atomics. It is never stopped here, where gcov expects no
 * call.
 */
void __wrap___sanitizer_cov_trace_pc(void);
void __wrap___sanitizer_cov_trace_pc(void)
{
    if (actor.index == NOBODY)
        return;
    work_add(&actor.seat->work.operations, 1);
    actor.seat->site = CALLER_SITE();
    step(false);
}

/* The engine looks at values that may be unset. Memcheck is to speak when the solution does so. */
static uint64_t perform_unreported(void)
{
    memcheck_update();
    VALGRIND_DISABLE_ERROR_REPORTING;
    const uint64_t result = perform();
    VALGRIND_ENABLE_ERROR_REPORTING;
    return result;
}

void perform_prepare(void)
{
    static struct engine engine = {.concurrent = true};

    engine.perform = valgrind_tool == VALGRIND_MEMCHECK ? perform_unreported : perform;
    engine.short_patience = run->plan.short_patience;
    active_engine = &engine;
}
