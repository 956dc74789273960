/* The solution's heap. Its records lie in the heap itself, so a state includes them. */
#include "explore/memory.h"

#include "core/stage.h"
#include "explore/step.h"

#include <string.h>

enum {
    LEAST_ALIGNMENT = 16,
    MOST_FILLED = 1024, /* filling more would make every state large */
};

#define PREFERRED_ADDRESS UINT64_C(0x3000000000)

/* Blocks follow one another in an arena. Offsets are from the block's start. */
struct block {
    uint32_t start;
    uint32_t end;
    uint32_t next; /* 0 past the last block */
    uint32_t freed;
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

void *heap_allocate(struct task *task, size_t size, size_t alignment)
{
    if (heap_base == NULL)
        heap_base = explorer_map(PREFERRED_ADDRESS, (size_t)TASK_SLOTS * HEAP_ARENA_SIZE);
    if (size >= HEAP_ARENA_SIZE || alignment >= HEAP_ARENA_SIZE)
        return NULL;
    const uint32_t index = task->context.index;
    const size_t used = task->heap_used;
    const size_t start = round_up(used + sizeof(struct block),
                                  alignment > LEAST_ALIGNMENT ? alignment : LEAST_ALIGNMENT);
    const size_t next = round_up(start + size, LEAST_ALIGNMENT);
    if (next + sizeof(struct block) > HEAP_ARENA_SIZE)
        return NULL;

    uint8_t *arena = heap_base + (size_t)index * HEAP_ARENA_SIZE;
    struct block *block = (void *)(arena + used);
    track(block, sizeof *block);
    *block = (struct block){(uint32_t)(start - used), (uint32_t)(start + size - used),
                            (uint32_t)(next - used), false};
    const size_t filled = size < MOST_FILLED ? size : MOST_FILLED;
    track(arena + start, filled);
    memset(arena + start, STAGE_FILLER, filled);
    task->heap_used = (uint32_t)next;
    if (next > ever_used[index])
        ever_used[index] = (uint32_t)next;
    return arena + start;
}

static struct block *block_around(const uint8_t *address)
{
    const size_t arena = (size_t)(address - heap_base) / HEAP_ARENA_SIZE;
    struct block *block = (void *)(heap_base + arena * HEAP_ARENA_SIZE);
    while (block->next != 0 && (uint8_t *)block + block->next <= address)
        block = (void *)((uint8_t *)block + block->next);
    return block;
}

enum heap_status heap_status(const void *address, uint32_t size)
{
    const struct block *block = block_around(address);
    const size_t offset = (size_t)((const uint8_t *)address - (const uint8_t *)block);
    if (offset < block->start || offset + size > block->end)
        return HEAP_NOT_ALLOCATED;
    return block->freed ? HEAP_FREED : HEAP_LIVE;
}

void heap_free(void *address)
{
    if (address == NULL)
        return;
    const uint32_t place = memory_place(address);
    struct block *block =
        place != NO_PLACE && place_region(place) == REGION_HEAP ? block_around(address) : NULL;
    if (block == NULL || block->next == 0 || (uint8_t *)block + block->start != address)
        step_fail(current_task->index, FINDING_CRASH,
                  "%s frees memory that it did not get from malloc.", task_name());
    if (block->freed)
        step_fail(current_task->index, FINDING_USE_AFTER_RELEASE,
                  "%s frees memory that has been freed already.", task_name());
    track(block, sizeof *block);
    block->freed = true;
}
