/* Shows memcheck where the objects end, which bytes were never set, and what has been freed. */
#include "stress/tools.h"

#include "core/stage.h"
#include "stress/valgrind.h"

/* Each has a bit per slot. Valgrind runs one thread of a process at a time. */
static _Atomic uint32_t marked_created;
static _Atomic uint32_t marked_released;

static uint32_t marked_end;

enum {
    RED_ZONE = 128,
};

void memcheck_reset(void)
{
    if (valgrind_tool != VALGRIND_MEMCHECK)
        return;
    for (uint32_t process = 0; process < process_count(); process++)
        VALGRIND_MAKE_MEM_DEFINED(stage_view(process) + STAGE_OBJECTS_OFFSET, marked_end);
    marked_created = marked_released = marked_end = 0;
}

static bool is_untouched(const uint8_t *bytes, uint32_t size)
{
    for (uint32_t i = 0; i < size; i++)
        if (bytes[i] != STAGE_FILLER)
            return false;
    return true;
}

/* Memcheck cannot see another process set a byte, so with several all bytes count as set. */
static void mark_created(uint8_t *bytes, uint32_t size)
{
    VALGRIND_MAKE_MEM_NOACCESS(bytes + size, RED_ZONE);
    if (process_count() == 1 && actor.index == MAIN_TASK && is_untouched(bytes, size))
        VALGRIND_MAKE_MEM_UNDEFINED(bytes, size);
    marked_end = stage_header()->objects_end;
}

static bool claim(_Atomic uint32_t *marked, uint32_t bit)
{
    return (atomic_load(marked) & bit) == 0 && (atomic_fetch_or(marked, bit) & bit) == 0;
}

void memcheck_update(void)
{
    for (uint32_t slot = 0; slot < SCENARIO_MAX_OBJECTS; slot++) {
        const struct stage_object *object = &stage_header()->objects[slot];
        const uint32_t bit = UINT32_C(1) << slot;
        uint8_t *bytes = current_task->stage + object->offset;

        if (object->size != 0 && claim(&marked_created, bit))
            mark_created(bytes, object->size);
        if ((atomic_load(&run->released) & bit) && claim(&marked_released, bit))
            VALGRIND_MAKE_MEM_NOACCESS(bytes, object->size);
    }
}

void memcheck_access(const void *address, uint32_t size)
{
    if (valgrind_tool != VALGRIND_MEMCHECK)
        return;
    memcheck_update();
    VALGRIND_ENABLE_ERROR_REPORTING;
    VALGRIND_CHECK_MEM_IS_ADDRESSABLE(address, size);
    VALGRIND_DISABLE_ERROR_REPORTING;
}
