/*
 * The stress engine forks between searches. Were the search's tables inherited, each fork would
 * copy their page tables, and the next search would fault on every page again. So a large block is
 * a mapping of its own, which fork() leaves out.
 */
#include "explore/storage.h"

#include "core/task.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    SMALLEST_MAPPED = 16 << 10,
    HUGE_PAGE_SIZE = 2 << 20,
};

/* Just before each block. */
struct header {
    _Alignas(max_align_t) size_t size; /* with the header */
};

static _Noreturn void out_of_memory(void)
{
    harness_give_up("the explorer has no memory left");
}

uint8_t *explorer_map(uintptr_t preferred, size_t size)
{
    void *mapping = mmap((void *)preferred, size, PROT_READ | PROT_WRITE,
                         MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (mapping == MAP_FAILED)
        out_of_memory();
    return mapping;
}

static void *grow_mapped(struct header *old, size_t size)
{
    void *mapping = NULL;
    if (old != NULL && old->size >= SMALLEST_MAPPED) {
        mapping = mremap(old, old->size, size, MREMAP_MAYMOVE);
        if (mapping == MAP_FAILED)
            out_of_memory();
    } else {
        mapping = explorer_map(0, size);
        madvise(mapping, size, MADV_DONTFORK);
        if (old != NULL)
            memcpy(mapping, old, old->size);
        free(old);
    }
    /* The tables are read at random, so small pages would cost a TLB miss at every step. */
    if (size >= HUGE_PAGE_SIZE)
        madvise(mapping, size, MADV_HUGEPAGE);
    return mapping;
}

void *explorer_resize(void *block, size_t size)
{
    struct header *header = block != NULL ? (struct header *)block - 1 : NULL;
    size += sizeof *header;
    if (header != NULL && size <= header->size)
        return block;
    if (size >= SMALLEST_MAPPED)
        size += -size % (size_t)getpagesize();
    header = size < SMALLEST_MAPPED ? realloc(header, size) : grow_mapped(header, size);
    if (header == NULL)
        out_of_memory();
    header->size = size;
    return header + 1;
}

void explorer_free(void *block)
{
    if (block == NULL)
        return;
    struct header *header = (struct header *)block - 1;
    if (header->size < SMALLEST_MAPPED)
        free(header);
    else
        munmap(header, header->size);
}
