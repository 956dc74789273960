/* The memory that a scenario's processes share, mapped once for each at a different address. */
#ifndef HARNESS_STAGE_H
#define HARNESS_STAGE_H

#include <futexlab/scenario.h>

enum {
    STAGE_BOOKS_OFFSET = 4096,
    STAGE_OBJECTS_OFFSET = STAGE_BOOKS_OFFSET + SCENARIO_MAX_BOOKS,
    STAGE_SIZE = 4 << 20,
    STAGE_VIEW_STRIDE = 2 * STAGE_SIZE, /* the gap after each view faults */
    STAGE_FILLER = 0xA5,                /* what fresh storage holds */
};

struct stage_object {
    const char *name;
    uint32_t offset;
    uint32_t size; /* 0 for an empty slot */
};

/* At offset 0. Only setup changes the objects. */
struct stage_header {
    struct stage_object objects[SCENARIO_MAX_OBJECTS];
    uint32_t objects_end; /* from STAGE_OBJECTS_OFFSET */
    _Atomic uint32_t books_locked;
};

extern uint8_t *stage_views; /* NULL until stage_map() */

void stage_map(void);

/* The view of one process. All views are mapped on first use, and a fork inherits them. */
static inline uint8_t *stage_view(uint32_t process)
{
    if (stage_views == NULL)
        stage_map();
    return stage_views + (size_t)process * STAGE_VIEW_STRIDE;
}

/* Forgets the objects and zeroes the books, ready for setup. */
void stage_reset(const struct scenario *scenario);

static inline const struct stage_header *stage_header(void)
{
    return (const void *)stage_view(0);
}

/* Which view holds `address`, and where. False if none does. */
static inline bool stage_locate(const void *address, uint32_t *process, uint32_t *offset)
{
    const uintptr_t distance = (uintptr_t)address - (uintptr_t)stage_view(0);
    if (distance >= (uintptr_t)SCENARIO_MAX_TASKS * STAGE_VIEW_STRIDE)
        return false;
    *process = (uint32_t)(distance / STAGE_VIEW_STRIDE);
    *offset = (uint32_t)(distance % STAGE_VIEW_STRIDE);
    return *offset < STAGE_SIZE;
}

/* The slot of the object that holds all of these bytes, or -1. */
static inline int stage_object_slot(uint32_t offset, uint32_t size)
{
    const struct stage_object *objects = stage_header()->objects;
    for (int slot = 0; slot < SCENARIO_MAX_OBJECTS; slot++) {
        const uint32_t into = offset - objects[slot].offset;
        if (into < objects[slot].size && size <= objects[slot].size - into)
            return slot;
    }
    return -1;
}

#endif
