/* The scenario API: timed calls. */
#include "core/task.h"

/* The fraction makes a sum of timespecs carry. */
#define ENDLESS_PATIENCE (NANOSECONDS_PER_SECOND * 60 * 60 * 24 * 300 + 700000000)

static struct deadline begin(int64_t nanoseconds, enum patience patience)
{
    const int64_t now = (int64_t)task_submit((struct operation){
        .kind = OP_DEADLINE_BEGIN, .operand = (uint64_t)nanoseconds, .expected = patience});
    current_task->deadline = now + nanoseconds;
    return (struct deadline){.relative = timespec_from_nanoseconds(nanoseconds),
                             .absolute = timespec_from_nanoseconds(now + nanoseconds)};
}

struct deadline deadline_begin(enum patience patience)
{
    if (patience == PATIENCE_NONE)
        return begin(0, patience);
    return begin(patience == PATIENCE_SHORT ? active_engine->short_patience : ENDLESS_PATIENCE,
                 patience);
}

struct deadline deadline_begin_after(int64_t nanoseconds)
{
    return begin(nanoseconds, PATIENCE_SHORT);
}

bool deadline_end(void)
{
    const int64_t now = (int64_t)task_submit((struct operation){.kind = OP_DEADLINE_END});
    const bool passed = now >= current_task->deadline;
    current_task->deadline = 0;
    return passed;
}
