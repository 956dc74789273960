/* State and helpers that every engine shares. */
#include "core/task.h"

#include "core/stage.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

const struct engine *active_engine;
const struct scenario *active_scenario;
bool solution_output_shown;

_Thread_local struct task_context *current_task;
_Thread_local struct call_stack *current_calls;
_Thread_local uint64_t blocks_run;
_Thread_local const void *latest_block;
_Thread_local struct operation task_operation;
_Thread_local struct failure task_failure;

void task_announce(enum operation_kind kind, const void *address, size_t size, uint32_t site)
{
    if (current_task != NULL && size > 0)
        task_submit((struct operation){.kind = (uint8_t)kind,
                                       .size = size < INT32_MAX ? (uint32_t)size : INT32_MAX,
                                       .site = site,
                                       .address = (void *)address});
}

void harness_give_up(const char *what)
{
    enum {
        STATUS_HARNESS_FAILED = 3
    };
    fprintf(stderr, "futexlab-run: %s: %s\n", what, strerror(errno));
    _exit(STATUS_HARNESS_FAILED);
}

static _Noreturn void submit_failure(uint32_t site, enum finding_kind kind)
{
    task_failure.kind = kind;
    task_failure.site = site;
    task_submit((struct operation){.kind = OP_FAIL, .site = site});
    __builtin_unreachable();
}

void task_fail_at(uint32_t site, enum finding_kind kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(task_failure.message, sizeof task_failure.message, format, arguments);
    va_end(arguments);
    submit_failure(site, kind);
}

void scenario_fail(enum finding_kind kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(task_failure.message, sizeof task_failure.message, format, arguments);
    va_end(arguments);
    submit_failure(0, kind);
}

static void count(struct counts *counts, const struct operation *operation,
                  const struct effect *effect)
{
    counts->atomics += operation_is_atomic(operation);
    counts->rmws += operation_is_rmw(operation);
    counts->system_calls += operation_is_system_call(operation);
    counts->waits += operation_may_sleep(operation);
    counts->wakes += operation_is_futex(operation) && !operation_may_sleep(operation);
    counts->woken += effect->woken;
    counts->moved += effect->moved;
}

void task_account(const struct operation *operation, const struct effect *effect)
{
    if (operation->site == 0)
        return;
    current_task->output_size = 0;
    if (active_scenario->counted)
        count(&current_task->counts, operation, effect);
    if (active_scenario->observe == NULL || current_task->index == MAIN_TASK)
        return;
    if (operation_is_atomic(operation) || operation_is_system_call(operation) ||
        operation->kind == OP_FENCE)
        active_scenario->observe(current_task->stage + STAGE_BOOKS_OFFSET, operation, effect);
}

static uint64_t combine(enum operation_kind kind, uint64_t before, uint64_t operand)
{
    switch (kind) {
    case OP_FETCH_ADD:
        return before + operand;
    case OP_FETCH_SUB:
        return before - operand;
    case OP_FETCH_AND:
        return before & operand;
    case OP_FETCH_OR:
        return before | operand;
    case OP_FETCH_XOR:
        return before ^ operand;
    case OP_FETCH_NAND:
        return ~(before & operand);
    default:
        return operand;
    }
}

uint64_t operation_apply(const struct operation *operation, uint64_t before)
{
    if (operation->kind == OP_CAS && before != operation->expected)
        return before;
    const uint64_t mask = UINT64_MAX >> (64 - 8 * operation->size);
    return combine(operation->kind, before, operation->operand) & mask;
}

uint32_t scenario_task_count(const struct scenario *scenario)
{
    uint32_t tasks = 0;
    while (tasks < SCENARIO_MAX_TASKS && scenario->roles[tasks].run != NULL)
        tasks++;
    return tasks;
}
