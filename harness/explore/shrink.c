/* Tries small edits to a failing schedule, and keeps each that makes it simpler. */
#include "explore/player.h"
#include "explore/step.h"

enum {
    SHRINK_WORK = 100000,
    STEP_WEIGHT = 3, /* one step more is as bad as this many changes of task */
};

struct shrinker {
    struct schedule *best;
    struct schedule candidate;
    struct playback playback;
    enum finding_kind kind;
    uint64_t work_limit;
};

static uint32_t complexity(const struct schedule *schedule)
{
    uint32_t total = STEP_WEIGHT * schedule->count;
    for (uint32_t index = 0; index < schedule->count; index++) {
        const struct move move = schedule->moves[index];
        total += index > 0 && move.task != schedule->moves[index - 1].task;
        total += move.choice != CHOICE_NONE ? STEP_WEIGHT : move.woken != 0;
    }
    return total;
}

static bool fails(struct shrinker *shrinker, const struct schedule *schedule)
{
    play(schedule, (struct play_options){.skip_misfits = true, .hasty = true}, &shrinker->playback);
    return shrinker->playback.verdict == VERDICT_FAIL;
}

static bool keep_if_better(struct shrinker *shrinker)
{
    if (step_work > shrinker->work_limit || !fails(shrinker, &shrinker->candidate) ||
        step_failure.what.kind != shrinker->kind ||
        complexity(&shrinker->playback.taken) >= complexity(shrinker->best))
        return false;
    schedule_copy(shrinker->best, &shrinker->playback.taken);
    return true;
}

static uint32_t editable(const struct schedule *schedule)
{
    return schedule->count - schedule->loop_length;
}

static void start_candidate(struct shrinker *shrinker)
{
    schedule_clear(&shrinker->candidate);
    shrinker->candidate.loop_length = shrinker->best->loop_length;
}

static void copy_moves(struct shrinker *shrinker, uint32_t start, uint32_t end)
{
    for (uint32_t index = start; index < end; index++)
        schedule_append(&shrinker->candidate, shrinker->best->moves[index]);
}

/* Removes up to `most` of the moves that the task at `start` makes from there on. */
static bool remove_moves(struct shrinker *shrinker, uint32_t start, uint32_t most)
{
    const struct schedule *best = shrinker->best;
    start_candidate(shrinker);
    for (uint32_t index = 0; index < best->count; index++) {
        if (index >= start && index < editable(best) && most > 0 &&
            best->moves[index].task == best->moves[start].task)
            most--;
        else
            copy_moves(shrinker, index, index + 1);
    }
    return keep_if_better(shrinker);
}

static bool remove_choice(struct shrinker *shrinker, uint32_t position)
{
    const struct move plain = {.task = shrinker->best->moves[position].task};
    if (moves_equal(plain, shrinker->best->moves[position]))
        return false;
    schedule_copy(&shrinker->candidate, shrinker->best);
    shrinker->candidate.moves[position] = plain;
    return keep_if_better(shrinker);
}

static uint32_t run_end(const struct schedule *schedule, uint32_t start)
{
    uint32_t end = start;
    while (end < editable(schedule) && schedule->moves[end].task == schedule->moves[start].task)
        end++;
    return end;
}

/* Exchanges the moves in [start, middle) with those in [middle, end). */
static bool exchange(struct shrinker *shrinker, uint32_t start, uint32_t middle, uint32_t end)
{
    start_candidate(shrinker);
    copy_moves(shrinker, 0, start);
    copy_moves(shrinker, middle, end);
    copy_moves(shrinker, start, middle);
    copy_moves(shrinker, end, shrinker->best->count);
    return keep_if_better(shrinker);
}

/* Joins the run at `start` to the same task's next, from either side. */
static bool join_runs(struct shrinker *shrinker, uint32_t start)
{
    const struct schedule *best = shrinker->best;
    const uint32_t end = run_end(best, start);
    uint32_t next = end;
    while (next < editable(best) && best->moves[next].task != best->moves[start].task)
        next++;
    if (next == editable(best))
        return false;
    return exchange(shrinker, start, end, next) ||
           exchange(shrinker, end, next, run_end(best, next));
}

static bool improve_at(struct shrinker *shrinker, uint32_t position)
{
    const uint32_t run = run_end(shrinker->best, position) - position;
    return remove_moves(shrinker, position, UINT32_MAX) || remove_moves(shrinker, position, run) ||
           (run > 1 && remove_moves(shrinker, position, 1)) || remove_choice(shrinker, position) ||
           join_runs(shrinker, position);
}

void shrink(struct schedule *schedule)
{
    struct shrinker shrinker = {.best = schedule, .work_limit = step_work + SHRINK_WORK};
    bool improved = fails(&shrinker, schedule);
    shrinker.kind = step_failure.what.kind;
    while (improved) {
        improved = false;
        for (uint32_t position = 0;
             position < editable(schedule) && step_work <= shrinker.work_limit; position++)
            improved |= improve_at(&shrinker, position);
    }
    schedule_free(&shrinker.candidate);
    schedule_free(&shrinker.playback.taken);
}
