#include "explore/defer.h"

#include "core/solution.h"
#include "explore/memory.h"
#include "explore/ordering.h"
#include "explore/perform.h"
#include "explore/recorder.h"
#include "explore/step.h"

#include <string.h>

void defer_offer(struct task *task)
{
    const struct operation *store = &task->pending;
    if (!solution.shows_barriers || has_deferred(task) || !task_may_die(task->context.index) ||
        store->site == 0 || store->size > sizeof task->overwritten ||
        in_own_frames(store->address) || !step_choose(CHOICE_DEFER, 0))
        return;
    task->context.deferred = store->address;
    task->deferred_size = (uint8_t)store->size;
    memcpy(&task->overwritten, store->address, store->size);
    if (recording)
        recorder_note("the compiler may put this store off");
}

static bool touches_deferred(const struct task *task)
{
    return places_overlap(memory_place(task->pending.address), task->pending.size,
                          memory_place(task->context.deferred), task->deferred_size);
}

bool defer_is_due(const struct task *task)
{
    const struct operation *operation = &task->pending;
    if (operation->kind == OP_READ)
        return false;
    if (operation->kind == OP_WRITE)
        return touches_deferred(task);
    return !operation_is_atomic(operation) || order_releases(operation->order) ||
           touches_deferred(task);
}

static void forget(struct task *task)
{
    task->context.deferred = NULL;
    task->deferred_size = 0;
    task->overwritten = 0;
}

void defer_complete(struct task *task)
{
    if (recording)
        recorder_deferred_store(task);
    forget(task);
    step.site = task->pending.site;
    step.acted = true;
}

void defer_lose(struct task *task)
{
    void *address = task->context.deferred;
    if (recording)
        recorder_note("the store that was put off is never made");
    if (memory_is_mapped(address, task->deferred_size)) {
        memory_access(address, task->deferred_size, true);
        memcpy(address, &task->overwritten, task->deferred_size);
    }
    forget(task);
}
