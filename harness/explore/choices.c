/* The choices within a step: obeys the move, and lists the alternatives. */
#include "explore/step.h"

enum {
    RANDOM_CHOICE_ODDS = 6,
};

uint64_t *step_chance;

/* Knuth's MMIX constants; the high bits are the good ones. */
uint32_t random_below(uint64_t *generator, uint32_t limit)
{
    *generator = *generator * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)(((*generator >> 32) * limit) >> 32);
}

static void offer(struct move move)
{
    if (step.offer_count < STEP_MAX_OFFERS)
        step.offers[step.offer_count++] = move;
}

bool step_choose(enum choice choice, uint32_t slot)
{
    /* Only the step's own operation has choices, not the laps of a loop collapsed into it. */
    if (step.acted || step.choice_taken || step.move.task == MAIN_TASK)
        return false;
    const struct move move = {
        .task = step.move.task, .choice = (uint8_t)choice, .slot = (uint8_t)slot};
    if (step.move.choice == CHOICE_NONE) {
        if (step_chance != NULL && random_below(step_chance, RANDOM_CHOICE_ODDS) == 0)
            step.move = move;
        else
            offer(move);
    }
    step.choice_taken = moves_equal(move, step.move);
    return step.choice_taken;
}

static uint32_t lowest(uint32_t candidates, uint32_t count)
{
    uint32_t rest = candidates;
    for (uint32_t taken = 0; taken < count; taken++)
        rest &= rest - 1;
    return candidates & ~rest;
}

static void offer_other_picks(uint32_t candidates, uint32_t usual, uint32_t turn)
{
    for (uint32_t subset = candidates; subset != 0; subset = (subset - 1) & candidates) {
        if (subset == usual || __builtin_popcount(subset) != __builtin_popcount(usual))
            continue;
        struct move move = step.move;
        *(turn == 0 ? &move.woken : &move.moved) = (uint8_t)subset;
        offer(move);
    }
}

uint32_t step_pick(uint32_t candidates, uint32_t count, uint32_t turn)
{
    const uint32_t size = (uint32_t)__builtin_popcount(candidates);
    const uint32_t usual = count >= size ? candidates : lowest(candidates, count);
    if (usual == 0 || step.picked[turn] || move_has_slot(step.move) || step.move.task == MAIN_TASK)
        return usual;
    step.picked[turn] = true;

    const uint8_t *asked = turn == 0 ? &step.move.woken : &step.move.moved;
    if (*asked == 0 && step.move.moved == 0) {
        const uint32_t first_offer = step.offer_count;
        offer_other_picks(candidates, usual, turn);
        if (step_chance != NULL) {
            const uint32_t draw = random_below(step_chance, step.offer_count - first_offer + 1);
            step.move = draw == 0 ? step.move : step.offers[first_offer + draw - 1];
        }
    }
    if (*asked == 0)
        return usual;
    if ((*asked & ~candidates) != 0 || __builtin_popcount(*asked) != __builtin_popcount(usual))
        step_misfit();
    return *asked;
}
