/* The memory of simulated processes: who may touch what, and its part of a state. */
#ifndef HARNESS_EXPLORE_MEMORY_H
#define HARNESS_EXPLORE_MEMORY_H

#include "explore/world.h"

/* A place names a byte whatever address a process sees it at: region, process, offset. */
enum region {
    REGION_STAGE,
    REGION_STACKS,
    REGION_STATICS,
    REGION_HEAP,
};

enum {
    PLACE_OFFSET_BITS = 27,
    PLACE_REGION_SHIFT = 30,
};

#define NO_PLACE UINT32_MAX /* memory that is not modelled, such as constants */

static inline uint32_t place_make(enum region region, uint32_t process, size_t offset)
{
    return (uint32_t)region << PLACE_REGION_SHIFT | process << PLACE_OFFSET_BITS | (uint32_t)offset;
}

static inline enum region place_region(uint32_t place)
{
    return place >> PLACE_REGION_SHIFT;
}

static inline uint32_t place_offset(uint32_t place)
{
    return place & ((UINT32_C(1) << PLACE_OFFSET_BITS) - 1);
}

/* Neither size is 0, unless its place is NO_PLACE. One comparison, as this is the hottest test. */
static inline bool places_overlap(uint32_t first, uint32_t first_size, uint32_t second,
                                  uint32_t second_size)
{
    return first + first_size - 1 - second < first_size + second_size - 1;
}

/* The place of an address for the current task, with no checks. */
uint32_t memory_place(const void *address);

/* Where the current task sees a place. NULL for NO_PLACE. */
void *memory_address(uint32_t place);

/* memory_place() for an access, which fails the step if it is not allowed. */
uint32_t memory_access(const void *address, uint32_t size, bool writes);

/* False if the memory has been freed or is another process's, as if it were unmapped. */
bool memory_is_mapped(const void *address, uint32_t size);

bool memory_name_model_place(char name[ROW_TEXT_SIZE], const void *address);

/* ---- The solution's heap (heap.c). Freed memory is never reused. ---- */

enum heap_status {
    HEAP_LIVE,
    HEAP_FREED,
    HEAP_NOT_ALLOCATED,
};

enum {
    HEAP_ARENA_SIZE = 8 << 20, /* each task has its own, so addresses depend on no schedule */
};

extern uint8_t *heap_base;

void heap_reset(void);

/* For OP_ALLOCATE and OP_FREE, as core/heap_block.h describes them. */
void *heap_allocate(struct task *task, size_t size, size_t alignment);
void heap_free(const void *address);

enum heap_status heap_status(const void *address, uint32_t size);

/* ---- Memory as part of a state (image.c) ---- */

/* Before setup: forgets all writes. */
void image_reset(void);

/* After setup: memory as it stands is what every process starts with. */
void image_freeze(void);

/* Call before writing to `address`, which is at `place`. */
void image_track(void *address, uint32_t place, uint32_t size);

/* Swaps in a process's statics and heap. */
void image_enter_process(uint32_t process);

size_t image_size_limit(void);
size_t image_books_size(void); /* the books come first in an image */
size_t image_save(uint8_t *bytes);
void image_load(const uint8_t *bytes, size_t size);

#endif
