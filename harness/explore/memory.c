#include "explore/memory.h"

#include "core/solution.h"
#include "core/stage.h"
#include "core/trace.h"
#include "explore/coroutine.h"
#include "explore/step.h"

#include <stdio.h>

enum {
    LOWEST_ADDRESS = 64 << 10,
};

enum access_fault {
    ACCESS_ALLOWED,
    ACCESS_WILD,
    ACCESS_FOREIGN,
    ACCESS_OUTSIDE_OBJECT,
    ACCESS_FREED,
    ACCESS_DEAD_FRAME,
};

uint32_t memory_place(const void *address)
{
    uint32_t view = 0;
    uint32_t offset = 0;
    if (stage_locate(address, &view, &offset))
        return place_make(REGION_STAGE, 0, offset);
    const uintptr_t in_stacks = (uintptr_t)address - (uintptr_t)coroutine_stacks;
    if (in_stacks < (uintptr_t)TASK_SLOTS * STACK_SIZE)
        return place_make(REGION_STACKS, 0, in_stacks);
    const uint32_t process = process_of(current_task->index);
    const uintptr_t in_statics = (uintptr_t)address - (uintptr_t)solution.statics;
    if (in_statics < solution.statics_size && in_statics >> PLACE_OFFSET_BITS == 0)
        return place_make(REGION_STATICS, process, in_statics);
    const uintptr_t in_heap = (uintptr_t)address - (uintptr_t)heap_base;
    if (heap_base != NULL && in_heap < (uintptr_t)TASK_SLOTS * HEAP_ARENA_SIZE)
        return place_make(REGION_HEAP, process, in_heap);
    return NO_PLACE;
}

void *memory_address(uint32_t place)
{
    uint8_t *const bases[] = {[REGION_STAGE] = current_task->stage,
                              [REGION_STACKS] = coroutine_stacks,
                              [REGION_STATICS] = solution.statics,
                              [REGION_HEAP] = heap_base};
    return place == NO_PLACE ? NULL : bases[place_region(place)] + place_offset(place);
}

static enum access_fault check_stage(const uint8_t *address, uint32_t offset, uint32_t size)
{
    if (address != current_task->stage + offset)
        return ACCESS_FOREIGN;
    if (offset < STAGE_OBJECTS_OFFSET)
        return offset - STAGE_BOOKS_OFFSET + (size_t)size <= active_scenario->books_size
                   ? ACCESS_ALLOWED
                   : ACCESS_OUTSIDE_OBJECT;
    const int slot = stage_object_slot(offset, size);
    if (slot < 0)
        return ACCESS_OUTSIDE_OBJECT;
    return (world.released_objects >> slot) & 1 ? ACCESS_FREED : ACCESS_ALLOWED;
}

static enum access_fault check_stack(const uint8_t *address, uint32_t owner, uint32_t size)
{
    if (owner == current_task->index)
        return ACCESS_ALLOWED;
    if (owner >= task_count && owner != MAIN_TASK)
        return ACCESS_WILD;
    if (process_of(owner) != process_of(current_task->index))
        return ACCESS_FOREIGN;
    learn(&knowledge.stacks_shared);
    if (address < tasks[owner]->stack_low)
        return ACCESS_DEAD_FRAME;
    return address + size <= (const uint8_t *)tasks[owner] ? ACCESS_ALLOWED : ACCESS_WILD;
}

static enum access_fault check(const void *address, uint32_t place, uint32_t size, bool writes)
{
    if (place == NO_PLACE)
        return writes || (uintptr_t)address < LOWEST_ADDRESS ? ACCESS_WILD : ACCESS_ALLOWED;
    switch (place_region(place)) {
    case REGION_STAGE:
        return check_stage(address, place_offset(place), size);
    case REGION_STACKS:
        return check_stack(address, place_offset(place) / STACK_SIZE, size);
    case REGION_STATICS:
        return place_offset(place) + (size_t)size <= solution.statics_size ? ACCESS_ALLOWED
                                                                           : ACCESS_WILD;
    default: {
        const enum heap_status status = heap_status(address, size);
        if (status == HEAP_NOT_ALLOCATED)
            return ACCESS_WILD;
        return status == HEAP_FREED ? ACCESS_FREED : ACCESS_ALLOWED;
    }
    }
}

static _Noreturn void refuse(enum access_fault fault, const void *address, bool writes)
{
    const uint32_t task = current_task->index;
    const char *verb = writes ? "writes to" : "reads";
    char name[ROW_TEXT_SIZE];
    trace_name_place(name, address);
    switch (fault) {
    case ACCESS_FOREIGN:
        step_fail(task, FINDING_CRASH,
                  "%s %s %s through a pointer from another process, where memory lies at other "
                  "addresses.",
                  task_name(), verb, name);
    case ACCESS_OUTSIDE_OBJECT:
        step_fail(task, FINDING_CRASH,
                  "%s %s memory outside the object, whose size is what your file declares.",
                  task_name(), verb);
    case ACCESS_FREED:
        step_fail(task, FINDING_USE_AFTER_RELEASE, "%s %s %s after it has been freed.", task_name(),
                  verb, name);
    case ACCESS_DEAD_FRAME:
        step_fail(task, FINDING_USE_AFTER_RELEASE,
                  "%s %s %s after the function that owned it has returned.", task_name(), verb,
                  name);
    default:
        step_fail(task, FINDING_CRASH, "%s %s memory through %s.", task_name(), verb,
                  (uintptr_t)address < LOWEST_ADDRESS
                      ? "a null pointer"
                      : "a pointer that leads to nothing of its own");
    }
}

uint32_t memory_access(const void *address, uint32_t size, bool writes)
{
    const uint32_t place = memory_place(address);
    const enum access_fault fault = check(address, place, size, writes);
    if (fault != ACCESS_ALLOWED)
        refuse(fault, address, writes);
    if (writes && place_region(place) == REGION_STACKS)
        task_edit(place_offset(place) / STACK_SIZE);
    else if (writes)
        image_track((void *)(uintptr_t)address, place, size);
    return place;
}

bool memory_is_mapped(const void *address, uint32_t size)
{
    return check(address, memory_place(address), size, true) == ACCESS_ALLOWED;
}

bool memory_name_model_place(char name[ROW_TEXT_SIZE], const void *address)
{
    const uint32_t place = memory_place(address);
    if (place == NO_PLACE)
        return false;
    if (place_region(place) == REGION_HEAP) {
        snprintf(name, ROW_TEXT_SIZE, "%s's heap+%u",
                 task_name_of(place_offset(place) / HEAP_ARENA_SIZE),
                 place_offset(place) % HEAP_ARENA_SIZE);
        return true;
    }
    const uint32_t owner = place_offset(place) / STACK_SIZE;
    const bool is_tls =
        solution.tls_size != 0 && (uintptr_t)address >= (uintptr_t)coroutine_tls(owner);
    snprintf(name, ROW_TEXT_SIZE, "%s's %s", task_name_of(owner),
             is_tls ? "thread-local" : "local variable");
    return true;
}
