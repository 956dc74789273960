#include "explore/transitions.h"

#include "explore/facts.h"
#include "explore/hash.h"
#include "explore/intern.h"
#include "explore/run.h"
#include "explore/step.h"

enum {
    MOST_KEPT = 1 << 18,
    MOST_OFFERS_KEPT = 3,
};

/* Compared as bytes, so it has no padding. */
struct cause {
    struct move move;
    uint32_t mover; /* its image */
    uint32_t shared;
    uint16_t interruptions;
    uint16_t weak_failures;
    struct bystanders bystanders;
};

struct transition {
    struct cause cause;
    uint32_t mover;
    uint32_t shared;
    uint16_t interruptions;
    uint16_t weak_failures;
    uint32_t site;
    uint32_t work; /* apart from that of the resumes */
    uint32_t resumes;
    bool returned;
    uint8_t offer_count;
    struct move offers[MOST_OFFERS_KEPT];
};

static struct id_table ids;
static struct transition *kept; /* index 0 is unused */
static uint32_t kept_count;
static uint32_t kept_capacity;
static uint32_t locations_known;

/* The last recall that failed. */
static struct {
    struct cause cause;
    uint32_t hash;
    struct id_slot *slot;
    uint64_t resumes_before;
} missed;

void transitions_reset(void)
{
    RESERVE_ONE(kept, 0, kept_capacity);
    kept_count = 1;
    locations_known = locations_count();
    id_table_clear(&ids);
}

static void repeat(const struct transition *known, struct state *state)
{
    step.work_before = step_work;
    step.move = known->cause.move;
    step.site = known->site;
    step.returned = known->returned;
    step.offer_count = known->offer_count;
    memcpy(step.offers, known->offers, sizeof known->offers);
    step_work += known->work;
    run_count_resumes(known->resumes);

    state->tasks[step.move.task] = known->mover;
    state->shared = known->shared;
    state->interruptions = known->interruptions;
    state->weak_failures = known->weak_failures;
}

bool transition_recall(const struct node *from, struct move move, struct state *after)
{
    /* Any step may then read another task's stack. */
    if (knowledge.stacks_shared)
        return false;
    /* A plain access that is run again may teach something about a location met since. */
    if (locations_count() != locations_known || kept_count == MOST_KEPT)
        transitions_reset();

    const struct cause cause = {move,
                                from->state.tasks[move.task],
                                from->state.shared,
                                from->state.interruptions,
                                from->state.weak_failures,
                                from->bystanders};
    const uint32_t hash = hash_words(&cause, sizeof cause);
    struct id_slot *slot = id_table_first(&ids, hash);
    for (; slot->id != 0; slot = id_table_next(&ids, slot)) {
        if (slot->hash == hash && memcmp(&kept[slot->id].cause, &cause, sizeof cause) == 0) {
            *after = from->state;
            repeat(&kept[slot->id], after);
            return true;
        }
    }
    missed.cause = cause;
    missed.hash = hash;
    missed.slot = slot;
    missed.resumes_before = run_resumes;
    return false;
}

void transition_keep(const struct state *after)
{
    if (knowledge.stacks_shared || step.involves_others || step.offer_count > MOST_OFFERS_KEPT)
        return;
    const uint64_t work_of_resumes =
        run_resumes / RESUMES_PER_UNIT_OF_WORK - missed.resumes_before / RESUMES_PER_UNIT_OF_WORK;
    RESERVE_ONE(kept, kept_count, kept_capacity);
    kept[kept_count] = (struct transition){
        .cause = missed.cause,
        .mover = after->tasks[step.move.task],
        .shared = after->shared,
        .interruptions = after->interruptions,
        .weak_failures = after->weak_failures,
        .site = step.site,
        .work = (uint32_t)(step_work - step.work_before - work_of_resumes),
        .resumes = (uint32_t)(run_resumes - missed.resumes_before),
        .returned = step.returned,
        .offer_count = (uint8_t)step.offer_count,
    };
    memcpy(kept[kept_count].offers, step.offers, sizeof kept->offers);
    id_table_fill(&ids, missed.slot, missed.hash, kept_count++);
}
