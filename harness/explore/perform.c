#include "explore/perform.h"

#include "explore/clock.h"
#include "explore/defer.h"
#include "explore/kernel.h"
#include "explore/memory.h"
#include "explore/ordering.h"
#include "explore/recorder.h"
#include "explore/spin.h"
#include "explore/step.h"

enum {
    FIRST_PROCESS_ID = 100,
};

static void access_plainly(const struct operation *operation)
{
    const bool writes = operation->kind == OP_WRITE;
    if (operation->size == 0)
        return;
    races_plain(memory_access(operation->address, operation->size, writes), operation->size,
                writes);
    if (writes && !on_own_stack(operation->address) && operation->site != 0) {
        world_stir_spinners();
        step.quiet = false;
    }
}

static void end_call(struct task *task)
{
    task->in_call = false;
    task->changes = 0;
    task->naps = 0;
    task->clock_reads = 0;
    spin_forget(task);
    step.returned = true;
    if (knowledge.stacks_shared) {
        /* Only the frame of the returning function is left, just above the hook's own. */
        const uint32_t bottom =
            place_make(REGION_STACKS, 0, (size_t)task->context.index * STACK_SIZE);
        races_forget(bottom, memory_place(task->context.tls) - bottom);
    }
}

static int64_t system_call(const struct operation *operation, struct effect *effect)
{
    switch (operation->kind) {
    case OP_SET_ROBUST_LIST:
        return robust_set_list(operation);
    case OP_GET_ROBUST_LIST:
        return robust_get_list(operation);
    case OP_SLEEP:
        clock_nap(operation);
        return 0;
    case OP_YIELD:
        return 0;
    default:
        return futex_call(operation, effect);
    }
}

/* Everything that neither the solution's budgets nor a scenario's observer count. */
static uint64_t serve(struct task *task, const struct operation *operation)
{
    switch (operation->kind) {
    case OP_NONE: {
        const uint64_t result = task->result;
        task->result = 0;
        queue_leave(task->context.index);
        return result;
    }
    case OP_READ:
    case OP_WRITE:
        access_plainly(operation);
        if (active_scenario->defers_stores && operation->kind == OP_WRITE)
            defer_offer(task);
        return 0;
    case OP_RETURN:
        end_call(task);
        return 0;
    case OP_CLOCK:
        return (uint64_t)clock_read((clockid_t)operation->expected);
    case OP_THREAD_ID:
        return FIRST_THREAD_ID + task->context.index;
    case OP_PROCESS_ID:
        return FIRST_PROCESS_ID - process_of(task->context.index);
    case OP_ALLOCATE:
        return (uintptr_t)heap_allocate(task, operation->operand, operation->expected);
    case OP_FREE:
        heap_free(operation->address);
        return 0;
    case OP_GATE_OPEN:
        value_write(operation->address, sizeof(struct gate), 1);
        ordering_open_gate(operation->address);
        return 0;
    case OP_GATE_WAIT:
        ordering_pass_gate(operation->address);
        return 0;
    case OP_RELEASE_OBJECT:
        world.released_objects |= (uint8_t)(1U << operation->operand);
        world_stir_spinners();
        return 0;
    case OP_DEADLINE_BEGIN:
        return (uint64_t)clock_begin_deadline((int64_t)operation->operand,
                                              (enum patience)operation->expected);
    case OP_DEADLINE_END:
        return (uint64_t)clock_end_deadline();
    case OP_DEAD_TASKS:
        return world_tasks_in(TASK_DEAD);
    case OP_SAW_STALE:
        return world.saw_stale;
    default:
        return 0;
    }
}

uint64_t perform_pending(struct task *task)
{
    const struct operation *operation = &task->pending;
    struct effect effect = {0};
    uint64_t value = 0;
    if (recording)
        recorder_before(operation);
    if (operation_is_atomic(operation)) {
        value = ordering_atomic(operation, &effect);
    } else if (operation->kind == OP_FENCE) {
        ordering_fence(operation->order);
    } else if (operation_is_system_call(operation)) {
        if (operation_may_sleep(operation))
            task_account(operation, &effect);
        effect.result = system_call(operation, &effect);
        value = system_call_value(task, effect.result);
    } else {
        return serve(task, operation);
    }
    if (recording)
        recorder_after(operation, &effect);
    if (!operation_may_sleep(operation))
        task_account(operation, &effect);
    return value;
}

void perform_end(struct task *task, enum task_state state)
{
    struct effect effect = {0};
    step.returned = true;
    if (task->context.index == MAIN_TASK) {
        task->state = (uint8_t)state;
        return;
    }
    queue_leave(task->context.index);
    robust_clean_up(&effect);
    futex_abandon_pi(&effect);
    const uint32_t index = task->context.index;
    coroutine_end(task, state);
    task->context.index = index;
}
