#include "explore/explain.h"
#include "explore/memory.h"
#include "explore/ordering.h"
#include "explore/recorder.h"
#include "explore/step.h"

#include <string.h>

static const struct recorded_access *rival_of(const struct recorded_access *access)
{
    for (const struct recorded_access *rival = access; rival-- > recorded.accesses;) {
        if (rival->task != access->task && (rival->writes || access->writes) &&
            (rival->plain || access->plain) &&
            places_overlap(rival->place, rival->size, access->place, access->size))
            return rival;
    }
    return NULL;
}

static uint32_t order_used(const struct record *record)
{
    const struct operation *operation = &record->operation;
    return operation->kind == OP_CAS && !record->effect.wrote ? operation->failure_order
                                                              : operation->order;
}

/* The task's last atomic read. `fenced` says whether an acquire fence came with or after it. */
static const struct record *last_read(uint32_t task, bool *fenced)
{
    for (const struct record *record = recorded.records + recorded.count;
         record-- > recorded.records;) {
        if (record->row.task != task)
            continue;
        *fenced |= record->fenced_acquire;
        if (operation_is_atomic(&record->operation) && record->operation.kind != OP_STORE)
            return record;
    }
    return NULL;
}

/* The last write to what `read` read, by the task that made `access` and no earlier. */
static const struct record *write_read_by(const struct record *read,
                                          const struct recorded_access *access, bool *fenced)
{
    const struct record *write = NULL;
    for (const struct record *record = recorded.records + (access->step > 0 ? access->step - 1 : 0);
         record < read; record++) {
        if (record->row.task != access->task)
            continue;
        if (record->effect.wrote && strcmp(record->row.place, read->row.place) == 0)
            write = record;
        *fenced |= record->fenced_release;
    }
    return write;
}

static void blame_weak_order(struct finding *finding, const struct recorded_access *first,
                             const struct recorded_access *second)
{
    bool acquired = false;
    bool released = false;
    const struct record *read = last_read(second->task, &acquired);
    const struct record *write = read != NULL ? write_read_by(read, first, &released) : NULL;
    if (write == NULL)
        return;
    const bool write_is_weak = !released && !order_releases(order_used(write));
    const struct record *culprit = write_is_weak ? write : read;
    if (culprit->row.line == 0 ||
        (!write_is_weak && (acquired || order_acquires(order_used(read)))))
        return;
    finding->line = culprit->row.line;
    ASK(finding,
        "Step %u reads what step %u wrote. With the memory order on line %u, what else does it "
        "promise to show?",
        read->row.step, write->row.step, finding->line);
}

static void tell_access(struct finding *finding, const struct recorded_access *access)
{
    TELL(finding, "%s's %s%s at step %u", task_name_of(access->task),
         !access->plain      ? "atomic "
         : access->line != 0 ? "plain "
                             : "",
         access->writes ? "write" : "read", access->step);
    if (access->line != 0)
        TELL(finding, " (line %u)", access->line);
}

void explain_race(struct finding *finding)
{
    if (recorded.access_count == 0) {
        TELL(finding, "Nothing orders an access by %s after another task's.",
             task_name_of(step_failure.task));
        return;
    }
    const struct recorded_access *access = &recorded.accesses[recorded.access_count - 1];
    const struct recorded_access *rival = rival_of(access);
    TELL(finding, "On %s, nothing orders ", access->name);
    tell_access(finding, access);
    TELL(finding, " after ");
    if (rival != NULL)
        tell_access(finding, rival);
    TELL(finding, rival != NULL ? "." : "an earlier access by another task.");
    if (rival != NULL && rival->plain && access->plain && access->line == 0)
        blame_weak_order(finding, rival, access);
}
