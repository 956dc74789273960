#include "explore/loop.h"

#include "core/trace.h"
#include "explore/census.h"
#include "explore/recorder.h"
#include "explore/state.h"
#include "explore/step.h"

enum {
    QUICK_STEPS = 640, /* enough for LIMIT_NAPS */
    FAIRNESS_STEPS = 64,
    /* Two bounded spinners would have to keep in step for this long to be misjudged. */
    LIVELOCK_STEPS = 1 << 19,
    FUTEX_CALLS = 1 << 13, /* nobody spins on purpose through so many system calls */
};

static bool ends_twice_in(const struct footprint *history, uint32_t count, uint32_t length)
{
    for (uint32_t next = count - length; next < count; next++) {
        if (!moves_equal(history[next].move, history[next - length].move) ||
            history[next].site != history[next - length].site)
            return false;
    }
    return true;
}

bool loop_next_candidate(const struct footprint *history, uint32_t count, struct loop *loop)
{
    for (uint32_t length = loop->length + 1; 2 * length <= count && length <= LONGEST_LOOP;
         length++) {
        if (!ends_twice_in(history, count, length))
            continue;
        for (uint32_t index = 0; index < length; index++)
            loop->moves[index] = history[count - length + index].move;
        loop->length = length;
        return true;
    }
    return false;
}

uint32_t loop_movers(const struct move *moves, uint32_t length)
{
    uint32_t movers = 0;
    for (uint32_t index = 0; index < length; index++)
        movers |= TASK_BIT(moves[index].task);
    return movers;
}

static void state_finding(uint32_t movers)
{
    const uint32_t first = (uint32_t)__builtin_ctz(movers);
    step_failure =
        (struct step_failure){.what = {.site = tasks[first]->pending.site}, .task = first};
    struct failure *failure = &step_failure.what;
    const char *cause = " loops for as long as it has to wait, and never goes to sleep.";
    failure->kind = FINDING_BUSY_WAIT;
    if (several_tasks(movers)) {
        failure->kind = FINDING_LIVELOCK;
        cause = " can keep each other going round for ever: none of them sleeps, and none returns.";
    } else if (active_scenario->may_spin) {
        failure->kind = FINDING_DEADLOCK;
        cause = " loops for ever, and nobody is left to let it through.";
    }
    text_append_tasks(failure->message, sizeof failure->message, movers);
    text_append(failure->message, sizeof failure->message, "%s", cause);
}

/* LOOP_ENDLESS if the lap is completed. Narrows `always_owed` to those owed a turn throughout. */
static enum loop_verdict run_lap(const struct move *moves, uint32_t length, uint32_t *always_owed,
                                 uint32_t *futex_calls)
{
    for (uint32_t index = 0; index < length; index++) {
        if (!move_is_possible(moves[index]))
            return LOOP_ENDS;
        const enum step_result result = step_take(moves[index]);
        if (result == STEP_FAILED)
            return LOOP_FAILS;
        if (result == STEP_MISFIT || step.returned)
            return LOOP_ENDS;
        *always_owed &= census.owed_a_turn;
        *futex_calls += step.called_futex;
    }
    return LOOP_ENDLESS;
}

static enum loop_verdict repeat(const struct move *moves, uint32_t length, uint64_t most_steps)
{
    const uint32_t movers = loop_movers(moves, length);
    uint32_t always_owed = all_tasks();
    uint32_t futex_calls = 0;
    uint64_t checkpoint = 0;
    /* A test that waits for the spinners to rest is owed a turn once one of them is restless. */
    const uint64_t first_judged = active_scenario->may_spin ? RESTLESS_CHANGES + 1 : 1;
    for (uint64_t lap = 1;
         lap <= first_judged + 1 || (lap * length <= most_steps && futex_calls <= FUTEX_CALLS);
         lap++) {
        if (lap <= first_judged)
            always_owed = all_tasks();
        const enum loop_verdict verdict = run_lap(moves, length, &always_owed, &futex_calls);
        if (verdict != LOOP_ENDLESS)
            return verdict;
        if (lap < first_judged)
            continue;
        if (lap * length > FAIRNESS_STEPS && (always_owed & ~movers) != 0)
            break;
        if (lap * length > QUICK_STEPS) {
            recording = false;
            continue;
        }
        const uint64_t state = state_hash();
        if (state == checkpoint)
            break;
        if ((lap & (lap - 1)) == 0)
            checkpoint = state;
    }
    if ((always_owed & ~movers) != 0)
        return LOOP_UNFAIR;
    state_finding(movers);
    return LOOP_ENDLESS;
}

enum loop_verdict loop_run(const struct move *moves, uint32_t length, bool thorough)
{
    const bool was_recording = recording;
    const uint64_t limit =
        several_tasks(loop_movers(moves, length)) ? LIVELOCK_STEPS : LIMIT_SPIN_OPERATIONS;
    census_take();
    const enum loop_verdict verdict = repeat(moves, length, thorough ? limit : QUICK_STEPS);
    recording = was_recording;
    return verdict;
}
