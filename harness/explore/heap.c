/* The solution's heap. Its records lie in the heap itself, so a state includes them. */
#include "explore/memory.h"

#include "core/heap_block.h"
#include "core/stage.h"

#include <string.h>

enum {
    MOST_FILLED = 1024, /* filling more would make every state large */
};

#define PREFERRED_ADDRESS UINT64_C(0x3000000000)

/* Blocks follow one another in an arena. Offsets are from this record. */
struct block {
    uint32_t start; /* of the solution's bytes */
    uint32_t end;
    uint32_t next; /* 0 past the last block */
};

uint8_t *heap_base;
static uint32_t ever_used[TASK_SLOTS];

void heap_reset(void)
{
    for (size_t arena = 0; heap_base != NULL && arena < TASK_SLOTS; arena++) {
        memset(heap_base + arena * HEAP_ARENA_SIZE, 0, ever_used[arena]);
        ever_used[arena] = 0;
    }
}

static size_t round_up(size_t value, size_t alignment)
{
    return (value + alignment - 1) / alignment * alignment;
}

static void track(void *address, size_t size)
{
    image_track(address, memory_place(address), (uint32_t)size);
}

static struct block_header *header_in(struct block *block)
{
    return block_header_of((uint8_t *)block + block->start);
}

void *heap_allocate(struct task *task, size_t size, size_t alignment)
{
    if (heap_base == NULL)
        heap_base = explorer_map(PREFERRED_ADDRESS, (size_t)TASK_SLOTS * HEAP_ARENA_SIZE);
    if (size >= HEAP_ARENA_SIZE || alignment >= HEAP_ARENA_SIZE)
        return NULL;
    const uint32_t index = task->context.index;
    const size_t used = task->heap_used;
    const size_t start = round_up(used + sizeof(struct block), alignment);
    const size_t next = round_up(start + size, sizeof(struct block_header));
    if (next + sizeof(struct block) > HEAP_ARENA_SIZE)
        return NULL;

    uint8_t *arena = heap_base + (size_t)index * HEAP_ARENA_SIZE;
    struct block *block = (void *)(arena + used);
    track(block, sizeof *block);
    *block = (struct block){(uint32_t)(start + alignment - used), (uint32_t)(start + size - used),
                            (uint32_t)(next - used)};
    track(header_in(block), sizeof(struct block_header));
    const size_t filled = size < MOST_FILLED ? size : MOST_FILLED;
    track(arena + start, filled);
    memset(arena + start, STAGE_FILLER, filled);
    task->heap_used = (uint32_t)next;
    if (next > ever_used[index])
        ever_used[index] = (uint32_t)next;
    return arena + start;
}

static struct block *block_after(struct block *block)
{
    return (void *)((uint8_t *)block + block->next);
}

static struct block *block_around(const uint8_t *address)
{
    const size_t arena = (size_t)(address - heap_base) / HEAP_ARENA_SIZE;
    struct block *block = (void *)(heap_base + arena * HEAP_ARENA_SIZE);
    while (block->next != 0 && (uint8_t *)block_after(block) <= address)
        block = block_after(block);
    return block;
}

enum heap_status heap_status(const void *address, uint32_t size)
{
    struct block *block = block_around(address);
    const size_t offset = (size_t)((const uint8_t *)address - (const uint8_t *)block);
    if (offset < block->start || offset + size > block->end)
        return HEAP_NOT_ALLOCATED;
    return header_in(block)->state == BLOCK_FREED ? HEAP_FREED : HEAP_LIVE;
}

void heap_free(const void *address)
{
    const uint32_t place = memory_place(address);
    if (place == NO_PLACE || place_region(place) != REGION_HEAP)
        return;
    /* The hook has marked it already, but a chunk must be tracked as it was before any write. */
    struct block_header *header = header_in(block_around(address));
    header->state = BLOCK_LIVE;
    track(header, sizeof *header);
    header->state = BLOCK_FREED;
}
