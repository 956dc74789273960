/* The memory that a scenario's processes share, mapped once for each at a different address. */
#ifndef HARNESS_STAGE_H
#define HARNESS_STAGE_H

#include <futexlab/scenario.h>

enum {
    STAGE_BOOKS_OFFSET = 4096,
    STAGE_OBJECTS_OFFSET = STAGE_BOOKS_OFFSET + SCENARIO_MAX_BOOKS,
    STAGE_SIZE = 4 << 20,
    STAGE_FILLER = 0xA5, /* what fresh storage holds */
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

/* The view of one process. All views are mapped on first use, and a fork inherits them. */
uint8_t *stage_view(uint32_t process);

/* Forgets the objects and zeroes the books, ready for setup. */
void stage_reset(const struct scenario *scenario);

const struct stage_header *stage_header(void);

/* Which view holds `address`, and where. False if none does. */
bool stage_locate(const void *address, uint32_t *process, uint32_t *offset);

/* The slot of the object that holds all of these bytes, or -1. */
int stage_object_slot(uint32_t offset, uint32_t size);

#endif
