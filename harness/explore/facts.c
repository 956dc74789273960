#include "explore/facts.h"

#include "explore/memory.h"
#include "explore/step.h"

struct facts facts;

struct fact *facts_add(enum fact_kind kind, uint32_t place, uint32_t size, holders known)
{
    static struct fact lost;
    struct fact *fact = facts.count < MAX_FACTS ? &facts.list[facts.count++] : &lost;
    *fact = fact_make(kind, place, size, known);
    return fact;
}

void facts_drop(struct fact *fact)
{
    if (fact->kind == FACT_OVERWRITTEN && fact->size != 0) {
        step.useless |= facts.lingering[fact->slot].reads == 0;
        facts.lingering[fact->slot] = (struct lingering){0};
        facts_forget(HOLDER_LINGERING(fact->slot));
    }
    fact->place = NO_PLACE;
    fact->size = 0;
}

static uint64_t sort_key(const struct fact *fact)
{
    return (uint64_t)fact->place << 16 | (uint64_t)fact->kind << 8 | fact->slot;
}

static bool precedes(const struct fact *left, const struct fact *right)
{
    return sort_key(left) != sort_key(right) ? sort_key(left) < sort_key(right)
                                             : left->known < right->known;
}

static bool is_spent(const struct fact *fact, uint32_t living_tasks)
{
    if (fact->kind == FACT_RELEASED_BY)
        return (living_tasks & TASK_BIT(fact->slot)) == 0;
    return (fact->known & living_tasks) == living_tasks;
}

void facts_tidy(uint32_t living_tasks)
{
    const holders ended = all_tasks() & ~living_tasks;
    if (ended != 0)
        facts_forget(ended | ended << SCENARIO_MAX_TASKS | ended << 2 * SCENARIO_MAX_TASKS);
    /* Dropping a lingering value changes other facts, so it must come before they are sorted. */
    if (world.used.stale_values != 0) {
        FOR_EACH_FACT (fact) {
            if (is_spent(fact, living_tasks))
                facts_drop(fact);
        }
    }
    struct fact *end = facts.list;
    uint64_t least_key = 0; /* of a fact that belongs at the end */
    FOR_EACH_FACT (fact) {
        if (fact->size == 0 || is_spent(fact, living_tasks))
            continue;
        if (sort_key(fact) >= least_key) {
            least_key = sort_key(fact) + 1;
            *end++ = *fact;
            continue;
        }
        const struct fact moving = *fact;
        struct fact *position = end++;
        for (; position > facts.list && precedes(&moving, position - 1); position--)
            *position = position[-1];
        *position = moving;
    }
    facts.count = (uint64_t)(end - facts.list);
}
