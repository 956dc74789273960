#include "stress/await.h"

#include "core/stage.h"
#include "stress/halt.h"
#include "stress/pace.h"
#include "stress/valgrind.h"

static bool needs_evidence(uint32_t kind)
{
    return kind == OP_AWAIT_ASLEEP || kind == OP_AWAIT_QUIET;
}

static bool is_ready(const struct seat *seat)
{
    /* Any view will do: the books are open in all of them. */
    const void *address = stage_view(0) + atomic_load(&seat->await_offset);

    switch (atomic_load(&seat->await_kind)) {
    case OP_AWAIT_TALLY:
        return tally_read(address) >= atomic_load(&seat->await_value);
    case OP_GATE_WAIT:
        return atomic_load(&((const struct gate *)address)->open) != 0;
    case OP_NONE:
        return atomic_load(&run->joined) == TASK_BIT(scenario_task_count(active_scenario)) - 1;
    default:
        return false;
    }
}

void await_release(uint32_t task, uint32_t status)
{
    struct seat *seat = &run->seats[task];
    if (atomic_compare_exchange_strong(&seat->status, &status, status_after(status, SEAT_ACTIVE)))
        control_wake(&seat->status);
}

bool await_release_ready(void)
{
    bool released = false;

    FOR_EACH_TASK (task, atomic_load(&run->awaiting)) {
        const uint32_t status = atomic_load(&run->seats[task].status);
        if (state_of(status) == SEAT_AWAITING && is_ready(&run->seats[task])) {
            await_release(task, status);
            released = true;
        }
    }
    return released;
}

void await_call_supervisor_if_all_rest(void)
{
    if (tasks_in_state(SEAT_ACTIVE) != 0 && !active_scenario->may_spin)
        return;
    FOR_EACH_TASK (task, tasks_in_state(SEAT_AWAITING)) {
        if (needs_evidence(atomic_load(&run->seats[task].await_kind))) {
            ring_supervisor();
            return;
        }
    }
}

static void hold(struct seat *seat)
{
    atomic_fetch_or(&run->awaiting, TASK_BIT(actor.index));
    const uint32_t status = seat_set_state(seat, SEAT_AWAITING);
    await_release_ready();
    pace_leave(false);
    await_call_supervisor_if_all_rest();

    while (atomic_load(&seat->status) == status)
        control_wait(&seat->status, status, -1);
    atomic_fetch_and(&run->awaiting, ~TASK_BIT(actor.index));
    atomic_fetch_add(&run->progress, 1);
    pace_resume();
}

void await_perform(const struct operation *operation)
{
    struct seat *seat = actor.seat;
    uint32_t process = 0;
    uint32_t offset = 0;

    if (operation->address != NULL && !stage_locate(operation->address, &process, &offset))
        halt_run(HALT_ERROR,
                 &(struct failure){.message = "the test awaits a tally or gate outside its books"});
    atomic_store(&seat->await_kind, operation->kind);
    atomic_store(&seat->await_offset, offset);
    atomic_store(&seat->await_value, (int32_t)operation->operand);

    if (needs_evidence(operation->kind))
        hold(seat);
    else
        while (!is_ready(seat))
            hold(seat);
    if (operation->kind == OP_GATE_WAIT)
        ANNOTATE_HAPPENS_AFTER(operation->address);
    else if (operation->kind == OP_NONE)
        ANNOTATE_HAPPENS_AFTER(&run->joined);
}
