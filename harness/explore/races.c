/* Two accesses race if they overlap, one writes, one is plain, and neither knows of the other. */
#include "explore/facts.h"
#include "explore/memory.h"
#include "explore/ordering.h"
#include "explore/recorder.h"
#include "explore/step.h"

static bool is_access(enum fact_kind kind)
{
    return kind <= FACT_ATOMIC_READ;
}

static bool is_write(enum fact_kind kind)
{
    return kind == FACT_PLAIN_WRITE || kind == FACT_ATOMIC_WRITE;
}

static bool is_plain(enum fact_kind kind)
{
    return kind <= FACT_PLAIN_READ;
}

static bool conflict(enum fact_kind first, enum fact_kind second)
{
    return (is_write(first) || is_write(second)) && (is_plain(first) || is_plain(second));
}

static bool lies_within(const struct fact *fact, uint32_t place, uint32_t size)
{
    return fact->place >= place && fact->place - place + fact->size <= size;
}

static void access_memory(enum fact_kind kind, uint32_t place, uint32_t size, bool record)
{
    const uint32_t task = current_task->index;
    struct fact *outdated = NULL;
    if (recording)
        recorder_access(place, size, is_write(kind), is_plain(kind));
    FOR_EACH_FACT (fact) {
        if (!places_overlap(place, size, fact->place, fact->size))
            continue;
        if (!is_access(fact->kind)) {
            if (kind == FACT_PLAIN_WRITE)
                facts_drop(fact);
            continue;
        }
        const bool known = (fact->known & HOLDER_TASK(task)) != 0;
        if (!known && conflict(kind, fact->kind))
            step_fail_unexplained(task, FINDING_DATA_RACE, CAUSE_RACE);
        /* Whatever races with the older access races with this one too. */
        if (record && known && (kind == FACT_PLAIN_WRITE || kind == fact->kind) &&
            lies_within(fact, place, size)) {
            facts_drop(fact);
            outdated = fact;
        }
    }
    /* In the older access's position, it seldom has to be sorted. */
    if (outdated != NULL)
        *outdated = fact_make(kind, place, size, HOLDER_LEARNER(task));
    else if (record)
        facts_add(kind, place, size, HOLDER_LEARNER(task));
}

void races_plain(uint32_t place, uint32_t size, bool writes)
{
    if (current_task->index == MAIN_TASK || place == NO_PLACE || size == 0)
        return;
    locations_note_plain_access(place, size);
    access_memory(writes ? FACT_PLAIN_WRITE : FACT_PLAIN_READ, place, size, true);
    if (writes)
        facts_forget(locations_within(place, size));
}

void races_atomic(uint32_t place, uint32_t size, bool writes, bool record)
{
    access_memory(writes ? FACT_ATOMIC_WRITE : FACT_ATOMIC_READ, place, size, record);
}

void races_forget(uint32_t place, uint32_t size)
{
    FOR_EACH_FACT (fact) {
        if (fact->size != 0 && lies_within(fact, place, size))
            facts_drop(fact);
    }
    facts_forget(locations_within(place, size));
}
