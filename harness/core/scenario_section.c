/* The scenario API: critical sections. */
#include "core/task.h"

static uint32_t own_bit(void)
{
    return UINT32_C(1) << task_index();
}

/* Fails if a living task other than this one is among `holders`. */
static void check_absent(_Atomic uint32_t *holders, const char *entering, const char *holding)
{
    uint32_t others = atomic_load_explicit(holders, memory_order_relaxed) & ~own_bit();
    if (others == 0)
        return;
    const uint32_t dead = (uint32_t)task_submit((struct operation){.kind = OP_DEAD_TASKS});
    atomic_fetch_and_explicit(holders, ~dead, memory_order_relaxed);
    others &= ~dead;
    SCENARIO_CHECK(others == 0, FINDING_TWO_HOLDERS, "%s gets in%s while %s is still inside%s.",
                   task_name(), entering, task_name_of((uint32_t)__builtin_ctz(others)), holding);
}

void section_enter(struct section *section)
{
    task_note("enters");
    atomic_fetch_or_explicit(&section->writers, own_bit(), memory_order_relaxed);
    check_absent(&section->writers, "", "");
    check_absent(&section->readers, " to write", ", reading");
    datum_write(&section->guarded, 1);
}

void section_leave(struct section *section)
{
    task_pause();
    task_note("leaves");
    datum_write(&section->guarded, 0);
    atomic_fetch_and_explicit(&section->writers, ~own_bit(), memory_order_relaxed);
}

void section_enter_shared(struct section *section)
{
    task_note("starts reading");
    atomic_fetch_or_explicit(&section->readers, own_bit(), memory_order_relaxed);
    check_absent(&section->writers, " to read", ", writing");
    datum_read(&section->guarded);
}

void section_leave_shared(struct section *section)
{
    task_pause();
    task_note("stops reading");
    datum_read(&section->guarded);
    atomic_fetch_and_explicit(&section->readers, ~own_bit(), memory_order_relaxed);
}
