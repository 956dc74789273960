#include "support/explore_brute_force.h"

#include "explore/census.h"
#include "explore/facts.h"
#include "explore/spin.h"
#include "explore/step.h"

enum {
    DEEPEST = 200,
    MOST_MOVES = MAX_FAULT_MOVES + 2 * STEP_MAX_OFFERS,
};

/* The moves known at one depth. Taking a move for the first time reveals its alternatives. */
static struct level {
    struct move moves[MOST_MOVES];
    uint32_t count;
    uint32_t chosen;
} levels[DEEPEST];

static void list_moves(struct level *level)
{
    level->chosen = 0;
    level->count = faults_list(level->moves);
    FOR_EACH_TASK (task, census.runnable)
        level->moves[level->count++] = (struct move){.task = (uint8_t)task};
}

/* Follows the first `fixed` choices, the last of which is new. Returns the depth reached. */
static uint32_t run(uint32_t fixed, struct brute_force *totals)
{
    spin_reset();
    enum step_result result = step_start();
    uint32_t depth = 0;
    for (; result != STEP_FAILED && census.living != 0 && depth < DEEPEST; depth++) {
        struct level *level = &levels[depth];
        if (depth >= fixed)
            list_moves(level);
        result = step_take(level->moves[level->chosen]);
        for (uint32_t index = 0;
             depth + 1 >= fixed && index < step.offer_count && level->count < MOST_MOVES; index++)
            level->moves[level->count++] = step.offers[index];
    }
    totals->schedules++;
    totals->failures += result == STEP_FAILED;
    return depth;
}

struct brute_force brute_force(const struct scenario *scenario, uint64_t most_schedules)
{
    struct brute_force totals = {0};
    step_open(scenario);
    knowledge_reset(true);
    locations_reset();
    uint32_t depth = 0;
    do {
        depth = run(depth, &totals);
        while (depth > 0 && ++levels[depth - 1].chosen == levels[depth - 1].count)
            depth--;
    } while (depth > 0 && totals.schedules < most_schedules);
    totals.finished = depth == 0;
    step_close();
    return totals;
}
