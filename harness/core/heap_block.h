/* What the malloc() hooks keep about a block, for every engine. */
#ifndef HARNESS_HEAP_BLOCK_H
#define HARNESS_HEAP_BLOCK_H

#include <stdint.h>

enum heap_block_state {
    BLOCK_LIVE = 0x4C495645,
    BLOCK_FREED = 0x46524545,
};

/*
 * It lies just before the solution's bytes. OP_ALLOCATE asks for those with padding in front, as
 * much as the alignment. The hooks check each free() against it before the engine hears of it.
 */
struct block_header {
    uint64_t size;
    uint32_t padding;
    uint32_t state; /* enum heap_block_state */
};

static inline struct block_header *block_header_of(void *bytes)
{
    return (struct block_header *)bytes - 1;
}

#endif
