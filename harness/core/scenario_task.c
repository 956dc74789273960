/* The scenario API: who is running, waiting for others, and bookkeeping. */
#include "core/stage.h"
#include "core/task.h"

#include <sched.h>

void task_note(const char *text)
{
    task_submit((struct operation){.kind = OP_NOTE, .address = (void *)(uintptr_t)text});
}

uint32_t task_index(void)
{
    return current_task->index;
}

const char *task_name_of(uint32_t index)
{
    static const char *const names[TASK_SLOTS] = {"A", "B", "C", "D", "E", "F", "main"};
    return names[index < MAIN_TASK ? index : MAIN_TASK];
}

const char *task_name(void)
{
    return task_name_of(task_index());
}

uint32_t task_thread_id(void)
{
    return (uint32_t)task_submit((struct operation){.kind = OP_THREAD_ID});
}

/* The explorer keeps errno only once something is seen to read it. */
int task_errno(void)
{
    task_announce(OP_READ, &current_task->error, sizeof current_task->error, 0);
    return current_task->error;
}

bool task_is_dead(uint32_t index)
{
    return (task_submit((struct operation){.kind = OP_DEAD_TASKS}) >> index) & 1;
}

void task_pause(void)
{
    task_submit((struct operation){.kind = OP_PAUSE});
}

struct counts task_take_counts(void)
{
    const struct counts counts = current_task->counts;
    current_task->counts = (struct counts){0};
    return counts;
}

int32_t tally_add(struct tally *tally, int32_t amount)
{
    return atomic_fetch_add_explicit(&tally->value, amount, memory_order_relaxed) + amount;
}

int32_t tally_read(const struct tally *tally)
{
    return atomic_load_explicit(&tally->value, memory_order_relaxed);
}

void await_tally(const struct tally *tally, int32_t at_least)
{
    task_submit((struct operation){.kind = OP_AWAIT_TALLY,
                                   .address = (void *)(uintptr_t)tally,
                                   .operand = (uint64_t)at_least});
}

void await_asleep(uint32_t index)
{
    task_submit((struct operation){.kind = OP_AWAIT_ASLEEP, .operand = index});
}

void await_quiet(void)
{
    task_submit((struct operation){.kind = OP_AWAIT_QUIET});
}

static _Atomic uint32_t *books_lock_word(void)
{
    struct stage_header *header = (void *)current_task->stage;
    return &header->books_locked;
}

/* Sequentially consistent, so that the order of entries in the books is an order in memory. */
void books_lock(void)
{
    while (active_engine->concurrent && atomic_exchange(books_lock_word(), 1) != 0)
        sched_yield();
}

void books_unlock(void)
{
    if (active_engine->concurrent)
        atomic_store(books_lock_word(), 0);
}

bool scenario_saw_stale(void)
{
    return task_submit((struct operation){.kind = OP_SAW_STALE}) != 0;
}

void gate_open(struct gate *gate)
{
    task_submit((struct operation){.kind = OP_GATE_OPEN, .address = gate});
}

void gate_wait(struct gate *gate)
{
    task_submit((struct operation){.kind = OP_GATE_WAIT, .address = gate});
}
