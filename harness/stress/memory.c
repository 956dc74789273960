#include "stress/memory.h"

#include "core/solution.h"
#include "core/stage.h"
#include "core/trace.h"
#include "stress/halt.h"
#include "stress/tools.h"
#include "stress/valgrind.h"

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    HEAP_SIZE = 16 << 20,
    GRANULE = 16,
};

enum granule_state {
    GRANULE_UNUSED, /* one follows each block */
    GRANULE_LIVE,
    GRANULE_FREED,
};

/* No block is used twice in a run, so a late access is always seen. */
struct heap {
    _Alignas(GRANULE) uint8_t bytes[HEAP_SIZE];
    _Atomic uint8_t states[HEAP_SIZE / GRANULE];
    _Atomic size_t used;
};

struct bequest {
    struct heap heap;
    uint8_t statics[];
};

static struct heap *heap;       /* each process has its own */
static struct bequest *bequest; /* shared; NULL if there is one process */

static void *map(size_t size, int sharing)
{
    void *memory =
        mmap(NULL, size, PROT_READ | PROT_WRITE, sharing | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return memory != MAP_FAILED ? memory : NULL;
}

bool memory_open(void)
{
    heap = map(sizeof *heap, MAP_PRIVATE);
    if (heap == NULL)
        return false;
    VALGRIND_MAKE_MEM_NOACCESS(heap->bytes, sizeof heap->bytes);
    VALGRIND_HG_DISABLE_CHECKING(heap->states, sizeof heap->states + sizeof heap->used);
    if (process_count() == 1)
        return true;
    bequest = map(sizeof *bequest + solution.statics_size, MAP_SHARED);
    return bequest != NULL;
}

void memory_close(void)
{
    if (heap != NULL)
        munmap(heap, sizeof *heap);
    if (bequest != NULL)
        munmap(bequest, sizeof *bequest + solution.statics_size);
    heap = NULL;
    bequest = NULL;
}

/* The header and the books stay open, since the harness reads them through the first view. */
void memory_hide_other_views(uint32_t process)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const size_t start = (STAGE_OBJECTS_OFFSET + page - 1) / page * page;

    for (uint32_t other = 0; other < process_count(); other++)
        if (other != process)
            mprotect(stage_view(other) + start, STAGE_SIZE - start, PROT_NONE);
}

void memory_reset(void)
{
    memcheck_reset();
    VALGRIND_MAKE_MEM_NOACCESS(heap->bytes, heap->used < HEAP_SIZE ? heap->used : HEAP_SIZE);
    memset((void *)heap->states, GRANULE_UNUSED, atomic_exchange(&heap->used, 0) / GRANULE);
}

static void copy_heap(struct heap *to, const struct heap *from)
{
    to->used = from->used;
    VALGRIND_MAKE_MEM_DEFINED(from->bytes, from->used);
    VALGRIND_MAKE_MEM_DEFINED(to->bytes, from->used);
    memcpy(to->bytes, from->bytes, from->used);
    memcpy((void *)to->states, (const void *)from->states, from->used / GRANULE);
}

void memory_bequeath(void)
{
    if (bequest == NULL)
        return;
    copy_heap(&bequest->heap, heap);
    if (solution.statics_size > 0)
        memcpy(bequest->statics, solution.statics, solution.statics_size);
}

void memory_inherit(void)
{
    memory_reset();
    copy_heap(heap, &bequest->heap);
    if (solution.statics_size > 0)
        memcpy(solution.statics, bequest->statics, solution.statics_size);
}

static size_t round_up(size_t size, size_t multiple)
{
    return (size + multiple - 1) / multiple * multiple;
}

void *memory_allocate(size_t size, size_t alignment)
{
    alignment = alignment > GRANULE ? alignment : GRANULE;
    const size_t span = round_up(size, GRANULE) + alignment;
    const size_t start = atomic_fetch_add_explicit(&heap->used, span, memory_order_relaxed);
    if (size > HEAP_SIZE || start + span > HEAP_SIZE)
        abandon_run("the solution allocates more memory than a run has room for");

    uint8_t *block = (uint8_t *)round_up((uintptr_t)(heap->bytes + start), alignment);
    const size_t first = (size_t)(block - heap->bytes) / GRANULE;
    for (size_t i = 0; i * GRANULE < size; i++)
        atomic_store_explicit(&heap->states[first + i], GRANULE_LIVE, memory_order_relaxed);
    VALGRIND_MAKE_MEM_DEFINED(block, size);
    memset(block, STAGE_FILLER, size);
    VALGRIND_MAKE_MEM_UNDEFINED(block, size);
    return block;
}

static size_t heap_offset(const void *address)
{
    return (uintptr_t)address - (uintptr_t)heap->bytes;
}

void memory_free(void *block)
{
    for (size_t i = heap_offset(block) / GRANULE;
         i < HEAP_SIZE / GRANULE && heap->states[i] == GRANULE_LIVE; i++) {
        atomic_store_explicit(&heap->states[i], GRANULE_FREED, memory_order_relaxed);
        VALGRIND_MAKE_MEM_NOACCESS(heap->bytes + i * GRANULE, GRANULE);
    }
}

void memory_release_object(uint32_t slot)
{
    atomic_fetch_or(&run->released, UINT32_C(1) << slot);
}

static void check_heap(size_t offset, uint32_t size, uint32_t site)
{
    for (size_t i = offset / GRANULE; i < HEAP_SIZE / GRANULE && i * GRANULE < offset + size; i++) {
        const uint8_t state = atomic_load_explicit(&heap->states[i], memory_order_relaxed);
        if (state == GRANULE_FREED)
            task_fail_at(site, FINDING_USE_AFTER_RELEASE,
                         "%s touches allocated memory after it was freed.", task_name());
        if (state == GRANULE_UNUSED)
            task_fail_at(site, FINDING_CRASH,
                         "%s touches memory outside any block that its process has allocated.",
                         task_name());
    }
}

static void check_stage(uint32_t process, uint32_t offset, uint32_t size, uint32_t site)
{
    if (stage_view(process) != current_task->stage)
        task_fail_at(site, FINDING_CRASH,
                     "%s follows a pointer from another process, where the shared memory has a "
                     "different address.",
                     task_name());
    if (offset >= STAGE_BOOKS_OFFSET && offset + size <= STAGE_OBJECTS_OFFSET)
        return;

    const int slot = stage_object_slot(offset, size);
    if (slot < 0)
        task_fail_at(site, FINDING_CRASH, "%s touches memory outside the object that it was given.",
                     task_name());
    if ((atomic_load_explicit(&run->released, memory_order_relaxed) >> slot) & 1)
        task_fail_at(site, FINDING_USE_AFTER_RELEASE, "%s touches the %s after it was freed.",
                     task_name(), stage_header()->objects[slot].name);
}

void memory_check(const void *address, uint32_t size, uint32_t site)
{
    uint32_t process = 0;
    uint32_t offset = 0;

    if (site == 0)
        return;
    memcheck_access(address, size);
    if (stage_locate(address, &process, &offset))
        check_stage(process, offset, size, site);
    else if (heap_offset(address) < HEAP_SIZE)
        check_heap(heap_offset(address), size, site);
}

bool memory_name_place(char name[ROW_TEXT_SIZE], const void *address)
{
    if (heap_offset(address) >= HEAP_SIZE)
        return false;
    snprintf(name, ROW_TEXT_SIZE, "heap+%zu", heap_offset(address));
    return true;
}
