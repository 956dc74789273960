#include "core/stage.h"

#include "core/task.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    VIEW_STRIDE = 2 * STAGE_SIZE, /* the gap after each view faults */
};

/* Only a hint, low enough for a 39-bit address space. It keeps pointers alike between runs. */
#define PREFERRED_ADDRESS ((void *)UINT64_C(0x1000000000))

static uint8_t *views;

static void map_views(void)
{
    const int file = memfd_create("futexlab-stage", MFD_CLOEXEC);
    if (file < 0 || ftruncate(file, STAGE_SIZE) != 0)
        harness_give_up("cannot map shared memory");
    views = mmap(PREFERRED_ADDRESS, (size_t)SCENARIO_MAX_TASKS * VIEW_STRIDE, PROT_NONE,
                 MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (views == MAP_FAILED)
        harness_give_up("cannot map shared memory");
    for (size_t process = 0; process < SCENARIO_MAX_TASKS; process++) {
        if (mmap(views + process * VIEW_STRIDE, STAGE_SIZE, PROT_READ | PROT_WRITE,
                 MAP_SHARED | MAP_FIXED, file, 0) == MAP_FAILED)
            harness_give_up("cannot map shared memory");
    }
    close(file);
}

uint8_t *stage_view(uint32_t process)
{
    if (views == NULL)
        map_views();
    return views + (size_t)process * VIEW_STRIDE;
}

void stage_reset(const struct scenario *scenario)
{
    memset(stage_view(0), 0, sizeof(struct stage_header));
    memset(stage_view(0) + STAGE_BOOKS_OFFSET, 0, scenario->books_size);
}

const struct stage_header *stage_header(void)
{
    return (const void *)stage_view(0);
}

bool stage_locate(const void *address, uint32_t *process, uint32_t *offset)
{
    const uintptr_t distance = (uintptr_t)address - (uintptr_t)stage_view(0);
    if (distance >= (uintptr_t)SCENARIO_MAX_TASKS * VIEW_STRIDE)
        return false;
    *process = (uint32_t)(distance / VIEW_STRIDE);
    *offset = (uint32_t)(distance % VIEW_STRIDE);
    return *offset < STAGE_SIZE;
}

int stage_object_slot(uint32_t offset, uint32_t size)
{
    const struct stage_object *objects = stage_header()->objects;
    for (int slot = 0; slot < SCENARIO_MAX_OBJECTS; slot++) {
        const uint32_t into = offset - objects[slot].offset;
        if (into < objects[slot].size && size <= objects[slot].size - into)
            return slot;
    }
    return -1;
}
