/*
 * Happens-before, in a form that is the same for all executions that have the same future.
 *
 * Vector clocks grow with an execution, so no two states would match. Instead the few past events
 * that still matter are listed as facts, each with the set of holders that know of it. To
 * synchronise is to copy knowledge from one holder to another. A fact that every task knows can
 * cause no race and no stale read, and is dropped.
 */
#ifndef HARNESS_EXPLORE_FACTS_H
#define HARNESS_EXPLORE_FACTS_H

#include "explore/world.h"

typedef uint64_t holders;

enum {
    FIRST_LINGERING_HOLDER = 3 * SCENARIO_MAX_TASKS + 1,
    FIRST_LOCATION_HOLDER = FIRST_LINGERING_HOLDER + SCENARIO_MAX_STALE,
    MAX_FACTS = 192,
};

/* What a task knows, what its next acquire fence gives it, and what it knew at a release fence. */
#define HOLDER_TASK(task) ((holders)1 << (task))
#define HOLDER_UNFENCED(task) ((holders)1 << (SCENARIO_MAX_TASKS + (task)))
#define HOLDER_FENCED(task) ((holders)1 << (2 * SCENARIO_MAX_TASKS + (task)))
#define HOLDER_LEARNER(task) (HOLDER_TASK(task) | HOLDER_UNFENCED(task))

/* The order of seq_cst operations. It carries only FACT_OVERWRITTEN, so it orders no data. */
#define HOLDER_SEQ_CST ((holders)1 << (3 * SCENARIO_MAX_TASKS))
#define HOLDER_LINGERING(slot) ((holders)1 << (FIRST_LINGERING_HOLDER + (slot)))

enum fact_kind {
    FACT_PLAIN_WRITE,
    FACT_PLAIN_READ,
    FACT_ATOMIC_WRITE,
    FACT_ATOMIC_READ,
    FACT_OVERWRITTEN, /* lingering value `slot` is not the newest: who knows may not read it */
    FACT_RELEASED_BY, /* not knowledge: task `slot` heads a release sequence here */
};

struct fact {
    holders known;
    uint32_t place;
    uint16_t size;
    uint8_t kind;
    uint8_t slot;
};

struct lingering {
    uint64_t value;
    uint32_t reads;
    uint32_t overwritten_by_store; /* else by a read-modify-write, which nothing can come before */
};

/* Only the first `count` of the list are part of a state. */
struct facts {
    struct lingering lingering[SCENARIO_MAX_STALE];
    uint64_t count;
    struct fact list[MAX_FACTS];
};

extern struct facts facts;

/* Visits the facts that there were at the start. */
#define FOR_EACH_FACT(fact)                                                               \
    for (struct fact * (fact) = facts.list, *const fact##_end = facts.list + facts.count; \
         (fact) < fact##_end; (fact)++)

static inline struct fact fact_make(enum fact_kind kind, uint32_t place, uint32_t size,
                                    holders known)
{
    return (struct fact){.known = known,
                         .place = place,
                         .size = size < UINT16_MAX ? (uint16_t)size : UINT16_MAX,
                         .kind = (uint8_t)kind};
}

/* When the list is full the fact is lost, which can hide a race but never invent one. */
struct fact *facts_add(enum fact_kind kind, uint32_t place, uint32_t size, holders known);

/* Marks a fact for facts_tidy() to remove. It overlaps nothing from now on. */
void facts_drop(struct fact *fact);

/* Whatever one of `from` knows, all of `to` now know. */
static inline void facts_pass(holders from, holders to)
{
    FOR_EACH_FACT (fact)
        fact->known |= (fact->known & from) != 0 ? to : 0;
}

static inline void facts_forget(holders who)
{
    FOR_EACH_FACT (fact)
        fact->known &= ~who;
}

/* After a step: drops what no living task can be ignorant of, and sorts the rest. */
void facts_tidy(uint32_t living_tasks);

/* ---- Atomic locations (locations.c): learnt during a search, and not part of any state ---- */

struct location {
    uint32_t place;
    uint32_t size;
    holders holder;   /* what its newest value carries; 0 until something is released here */
    bool read_weakly; /* by a load or failed CAS that is not seq_cst */
    bool read_seq_cst;
    bool stored_to;
    bool stored_weakly; /* by a store that does not release */
    bool accessed_plainly;
};

void locations_reset(void);
uint32_t locations_count(void);
struct location *location_at(uint32_t place, uint32_t size);
holders location_holder(struct location *location);

/* The holders of the locations that share a byte with these, or that lie wholly within them. */
holders locations_overlapping(uint32_t place, uint32_t size);
holders locations_within(uint32_t place, uint32_t size);

void locations_note_plain_access(uint32_t place, uint32_t size);

#endif
