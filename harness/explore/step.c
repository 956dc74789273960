/* The checked longjmp refuses to leave a task's stack. */
#undef _FORTIFY_SOURCE

#include "explore/step.h"

#include "core/solution.h"
#include "core/stage.h"
#include "core/trace.h"
#include "explore/census.h"
#include "explore/clock.h"
#include "explore/facts.h"
#include "explore/kernel.h"
#include "explore/memory.h"
#include "explore/perform.h"
#include "explore/recorder.h"
#include "explore/run.h"
#include "explore/spin.h"
#include "explore/traps.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_STEPS_ALONE = 1 << 16,
    MOST_RECORDED_ALONE = 48,
};

struct step step;
struct step_failure step_failure;
uint64_t step_work;
volatile sig_atomic_t stepping;

static jmp_buf escape;
static uint32_t heap_used_by_setup;

static _Noreturn void leave_step(enum step_result result)
{
    stepping = coroutine_running = false;
    spin_echo_count = 0;
    _longjmp(escape, (int)result);
}

void step_misfit(void)
{
    leave_step(STEP_MISFIT);
}

void step_fail_unexplained(uint32_t task, enum finding_kind kind, enum failure_cause cause)
{
    step_failure = (struct step_failure){
        .what = {.kind = kind, .site = tasks[task]->pending.site}, .cause = cause, .task = task};
    leave_step(STEP_FAILED);
}

void step_fail(uint32_t task, enum finding_kind kind, const char *format, ...)
{
    step_failure = (struct step_failure){.what = {.kind = kind, .site = tasks[task]->pending.site},
                                         .task = task};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(step_failure.what.message, sizeof step_failure.what.message, format, arguments);
    va_end(arguments);
    leave_step(STEP_FAILED);
}

void step_fail_as(const struct failure *failure)
{
    step_work += blocks_run / BLOCKS_PER_UNIT_OF_WORK;
    step_failure = (struct step_failure){.what = *failure, .task = current_task->index};
    leave_step(STEP_FAILED);
}

static __attribute__((noinline)) uint64_t perform_on_task_stack(void)
{
    if (task_operation.kind == OP_FAIL)
        step_fail_as(&task_failure);
    if (recording)
        recorder_note(task_operation.address);
    return 0;
}

/* The model runs on the scheduler's stack, where its frames are no part of any state. */
static inline uint64_t perform_on_model(void)
{
    if (task_operation.kind == OP_FAIL || task_operation.kind == OP_NOTE)
        return perform_on_task_stack();
    if (is_plain_access(&task_operation) && on_own_stack(task_operation.address)) {
        if (task_operation.address == &current_task->error)
            learn(&knowledge.reads_errno);
        if (!knowledge.stacks_shared && in_own_frames(task_operation.address))
            return 0;
    }
    return coroutine_suspend();
}

static __attribute__((noinline)) uint64_t perform_in_long_loop(void)
{
    static uint64_t value;
    return spin_echo(&value) ? value : perform_on_model();
}

static uint64_t perform(void)
{
    if (spin_echo_count != 0)
        return perform_in_long_loop();
    return perform_on_model();
}

static const struct engine explorer = {.perform = perform, .short_patience = SHORT_PATIENCE};

void step_open(const struct scenario *scenario)
{
    active_engine = &explorer;
    active_scenario = scenario;
    solution_output_shown = false;
    trace_name_engine_place = memory_name_model_place;
    task_count = scenario_task_count(scenario);
    traps_set();
}

void step_close(void)
{
    traps_remove();
    trace_name_engine_place = NULL;
    solution_output_shown = false;
    current_task = NULL;
    current_calls = NULL;
}

static void *books(void)
{
    return current_task->stage + STAGE_BOOKS_OFFSET;
}

static void call_setup(void)
{
    active_scenario->setup(books());
}

static void call_finish(void)
{
    active_scenario->finish(books());
}

static void call_role(void)
{
    const struct role *role = &active_scenario->roles[current_task->index];
    role->run(books(), role->argument);
}

static void begin(struct move move)
{
    memset(&step, 0, offsetof(struct step, offers));
    step.move = move;
    step.work_before = step_work++;
    if (recording)
        recorder_begin_step(move);
}

/* Setup and finish are no part of a schedule, and appear in a trace only if they fail. */
static void run_alone(void (*body)(void))
{
    const struct step interrupted = step;
    const uint32_t records_before = recorded.count;
    const bool was_recording = recording;
    coroutine_reset(MAIN_TASK, body);
    struct task *task = run_select(MAIN_TASK);
    task->heap_used = heap_used_by_setup;
    step.move = (struct move){.task = MAIN_TASK};
    run_to_first_operation(task);
    for (uint32_t steps = 0; task->state != TASK_DONE; steps++) {
        if (task->state == TASK_ASLEEP && clock_timer(task) == TIMER_DUE)
            faults_inflict((struct move){.task = MAIN_TASK, .choice = CHOICE_TIMEOUT});
        if (task->state == TASK_ASLEEP || task->spin_is_endless || steps > MOST_STEPS_ALONE)
            step_fail(MAIN_TASK, FINDING_DEADLOCK,
                      "With no other task running, a call that should return at once %s for ever.",
                      task->state == TASK_ASLEEP ? "sleeps" : "spins");
        recording &= steps < MOST_RECORDED_ALONE;
        begin((struct move){.task = MAIN_TASK});
        run_step(task);
    }
    recording = was_recording;
    recorded.count = records_before;
    step = interrupted;
}

static void conclude(void)
{
    census_take();
    facts_tidy(census.living);
    if (recording)
        recorder_end_step();
    census_judge();
    if (census.living == 0 && active_scenario->finish != NULL)
        run_alone(call_finish);
}

static void start(void)
{
    memset(&world, 0, sizeof world);
    memset(&facts, 0, offsetof(struct facts, list));
    queue.count = 0;
    heap_used_by_setup = 0;
    clock_reset();
    image_reset();
    heap_reset();
    solution_reset_statics();
    stage_reset(active_scenario);
    memset(&step, 0, sizeof step);
    for (uint32_t index = 0; index < task_count; index++)
        coroutine_reset(index, call_role);
    if (active_scenario->setup != NULL) {
        run_alone(call_setup);
        heap_used_by_setup = tasks[MAIN_TASK]->heap_used;
    }
    image_freeze();
    for (uint32_t index = 0; index < task_count; index++) {
        step.move.task = (uint8_t)index;
        run_to_first_operation(run_select(index));
    }
    conclude();
}

static void take(void)
{
    const struct move move = step.move;
    begin(move);
    struct task *task = run_select(move.task);
    if (move_befalls(move))
        faults_inflict(move);
    else
        run_step(task);
    const bool choice_missed =
        move.choice != CHOICE_NONE && !move_befalls(move) && !step.choice_taken;
    const bool pick_missed = !move_has_slot(move) && ((move.woken != 0 && !step.picked[0]) ||
                                                      (move.moved != 0 && !step.picked[1]));
    if (choice_missed || pick_missed)
        step_misfit();
    conclude();
    step.involves_others |= tasks_edited != TASK_BIT(move.task);
}

static void judge(void)
{
    step.useless = false;
    census_take();
    census_judge();
}

static enum step_result guarded(void (*action)(void))
{
    switch (_setjmp(escape)) {
    case 0:
        break;
    case STEP_MISFIT:
        return STEP_MISFIT;
    default:
        return STEP_FAILED;
    }
    stepping = true;
    action();
    stepping = false;
    return step.useless ? STEP_USELESS : STEP_TAKEN;
}

enum step_result step_start(void)
{
    return guarded(start);
}

enum step_result step_take(struct move move)
{
    step.move = move;
    return guarded(take);
}

enum step_result step_judge(void)
{
    return guarded(judge);
}
