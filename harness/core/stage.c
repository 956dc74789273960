#include "core/stage.h"

#include "core/task.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* Only a hint, low enough for a 39-bit address space. It keeps pointers alike between runs. */
#define PREFERRED_ADDRESS ((void *)UINT64_C(0x1000000000))

uint8_t *stage_views;

void stage_map(void)
{
    const int file = memfd_create("futexlab-stage", MFD_CLOEXEC);
    if (file < 0 || ftruncate(file, STAGE_SIZE) != 0)
        harness_give_up("cannot map shared memory");
    stage_views = mmap(PREFERRED_ADDRESS, (size_t)SCENARIO_MAX_TASKS * STAGE_VIEW_STRIDE, PROT_NONE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (stage_views == MAP_FAILED)
        harness_give_up("cannot map shared memory");
    for (size_t process = 0; process < SCENARIO_MAX_TASKS; process++) {
        if (mmap(stage_views + process * STAGE_VIEW_STRIDE, STAGE_SIZE, PROT_READ | PROT_WRITE,
                 MAP_SHARED | MAP_FIXED, file, 0) == MAP_FAILED)
            harness_give_up("cannot map shared memory");
    }
    close(file);
}

void stage_reset(const struct scenario *scenario)
{
    memset(stage_view(0), 0, sizeof(struct stage_header));
    memset(stage_view(0) + STAGE_BOOKS_OFFSET, 0, scenario->books_size);
}
