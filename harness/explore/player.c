#include "explore/player.h"

#include "core/trace.h"
#include "explore/census.h"
#include "explore/explain.h"
#include "explore/explore.h"
#include "explore/loop.h"
#include "explore/recorder.h"
#include "explore/step.h"

#include <string.h>

enum {
    MOST_STEPS_RUN_ON = 1 << 16, /* after the end of the schedule */
};

struct player {
    struct play_options options;
    struct playback *playback;
    struct footprint history[LOOP_HISTORY];
    uint32_t stalled; /* steps since a call last returned */
};

struct checkpoint checkpoint_take(void)
{
    struct checkpoint checkpoint = {.state = state_save(), .record_count = recorded.count};
    memcpy(checkpoint.calls, task_calls, sizeof task_calls);
    memcpy(checkpoint.latest_line, recorded.latest_line, sizeof recorded.latest_line);
    return checkpoint;
}

void checkpoint_return(const struct checkpoint *checkpoint)
{
    state_load(&checkpoint->state);
    memcpy(task_calls, checkpoint->calls, sizeof task_calls);
    memcpy(recorded.latest_line, checkpoint->latest_line, sizeof recorded.latest_line);
    recorded.count = checkpoint->record_count;
    while (recorded.access_count > 0 &&
           recorded.accesses[recorded.access_count - 1].step > recorded.count)
        recorded.access_count--;
    census_take();
}

static const char *why_impossible(struct move move)
{
    static const char *const states[] = {
        [TASK_READY] = "the test is holding it back",
        [TASK_ASLEEP] = "it is asleep",
        [TASK_SPINNING] = "it spins until memory changes",
        [TASK_DONE] = "it has finished",
        [TASK_DEAD] = "it is dead",
    };
    if (move.task >= task_count)
        return "this scenario has no such task";
    if (!task_has_ended(tasks[move.task]) && move_befalls(move))
        return "that cannot happen to it here, or not again in this scenario";
    return states[tasks[move.task]->state];
}

static void misfit(struct player *player, struct move move, const char *why)
{
    struct playback *playback = player->playback;
    char token[VALUE_TEXT_SIZE] = "";
    move_format(move, token, sizeof token);
    playback->verdict = VERDICT_MISFIT;
    text_append(playback->misfit, sizeof playback->misfit,
                "The schedule does not fit this code: step %u is %s, but %s.",
                playback->taken.count + 1, token, why);
}

static void remember(struct player *player)
{
    memmove(player->history, player->history + 1,
            sizeof player->history - sizeof player->history[0]);
    player->history[LOOP_HISTORY - 1] = (struct footprint){step.move, step.site};
    player->stalled = step.returned ? 0 : player->stalled + 1;
}

/* Returns false, with the state as it was, if the move's choice does not arise. */
static bool try_move(struct player *player, struct move move)
{
    const bool has_choice = !moves_equal(move, (struct move){.task = move.task});
    const struct checkpoint before = has_choice ? checkpoint_take() : (struct checkpoint){0};
    if (player->options.announce)
        explore_before_step(player->playback->taken.count + 1, task_name_of(move.task));
    const enum step_result result = step_take(move);
    if (result == STEP_MISFIT) {
        checkpoint_return(&before);
        return false;
    }
    schedule_append(&player->playback->taken, move);
    remember(player);
    if (result == STEP_FAILED)
        player->playback->verdict = VERDICT_FAIL;
    return true;
}

static void play_move(struct player *player, struct move move)
{
    if (!move_is_possible(move)) {
        if (!player->options.skip_misfits)
            misfit(player, move, why_impossible(move));
    } else if (!try_move(player, move)) {
        if (player->options.skip_misfits)
            try_move(player, (struct move){.task = move.task});
        else
            misfit(player, move, "its next operation offers no such choice");
    }
}

/* Unless the loop is a finding, the execution is left as it was. */
static enum loop_verdict try_loop(struct player *player, const struct move *moves, uint32_t length)
{
    const struct checkpoint before = checkpoint_take();
    const enum loop_verdict verdict = loop_run(moves, length, !player->options.hasty);
    if (verdict == LOOP_ENDS || verdict == LOOP_UNFAIR) {
        checkpoint_return(&before);
        return verdict;
    }
    struct playback *playback = player->playback;
    schedule_append_loop(&playback->taken, moves, length);
    playback->verdict = VERDICT_FAIL;
    playback->loops_for_ever = verdict == LOOP_ENDLESS;
    if (playback->loops_for_ever && recording)
        recorded.count = before.record_count + length;
    return verdict;
}

static void play_loop(struct player *player, const struct move *moves, uint32_t length)
{
    const bool names_a_stranger = (loop_movers(moves, length) & ~all_tasks()) != 0;
    const enum loop_verdict verdict =
        names_a_stranger ? LOOP_ENDS : try_loop(player, moves, length);
    if (verdict != LOOP_ENDS && verdict != LOOP_UNFAIR)
        return;
    /* Two laps usually show where it goes wrong. */
    struct playback *playback = player->playback;
    for (uint32_t index = 0; index < 2 * length && playback->verdict == VERDICT_PASS; index++)
        play_move(player, moves[index % length]);
    if (playback->verdict != VERDICT_PASS)
        return;
    playback->verdict = VERDICT_MISFIT;
    text_append(playback->misfit, sizeof playback->misfit,
                "The schedule does not fit this code: the part marked * %s.",
                verdict == LOOP_ENDS
                    ? "does not go on for ever, since a task falls asleep or a call returns"
                    : "leaves out a task that is in the middle of a call and could go on");
}

static void look_for_loop(struct player *player, bool among_several)
{
    const uint32_t count = player->stalled < LOOP_HISTORY ? player->stalled : LOOP_HISTORY;
    const struct footprint *history = player->history + LOOP_HISTORY - count;
    struct loop loop = {0};
    while (player->playback->verdict == VERDICT_PASS &&
           loop_next_candidate(history, count, &loop)) {
        if (among_several || !several_tasks(loop_movers(loop.moves, loop.length)))
            try_loop(player, loop.moves, loop.length);
    }
}

/* The task that moved last goes on, unless it has been getting nowhere. */
static struct move usual_move(const struct player *player)
{
    if (census.runnable == 0)
        return (struct move){.task = (uint8_t)__builtin_ctz(census.timing_out),
                             .choice = CHOICE_TIMEOUT};
    const uint32_t last = player->history[LOOP_HISTORY - 1].move.task;
    const bool weary = player->stalled != 0 && player->stalled % LOOP_HISTORY == 0;
    if ((census.runnable & TASK_BIT(last)) != 0 && !weary)
        return (struct move){.task = (uint8_t)last};
    const uint32_t later = weary ? census.runnable & ~(TASK_BIT(last + 1) - 1) : 0;
    return (struct move){.task = (uint8_t)__builtin_ctz(later != 0 ? later : census.runnable)};
}

static void run_on(struct player *player)
{
    const struct playback *playback = player->playback;
    const uint32_t last = playback->taken.count + MOST_STEPS_RUN_ON;
    while (playback->verdict == VERDICT_PASS && census.living != 0 &&
           playback->taken.count < last) {
        try_move(player, usual_move(player));
        if (loop_is_suspected(player->stalled))
            look_for_loop(player, !active_scenario->may_livelock);
    }
}

void play(const struct schedule *schedule, struct play_options options, struct playback *playback)
{
    struct player player = {.options = options, .playback = playback};
    schedule_clear(&playback->taken);
    playback->misfit[0] = '\0';
    playback->loops_for_ever = false;
    recording = options.record;
    recorder_reset();
    playback->verdict = step_start() == STEP_FAILED ? VERDICT_FAIL : VERDICT_PASS;
    state_reset();

    const uint32_t once = schedule->count - schedule->loop_length;
    for (uint32_t index = 0; index < once && playback->verdict == VERDICT_PASS; index++)
        play_move(&player, schedule->moves[index]);
    if (playback->verdict == VERDICT_PASS && schedule->loop_length != 0)
        play_loop(&player, schedule->moves + once, schedule->loop_length);
    look_for_loop(&player, true);
    if (!options.stop_at_end)
        run_on(&player);
    recording = false;
    if (playback->verdict == VERDICT_FAIL && step_failure.cause == CAUSE_HANG)
        explain_hang_kind();
}
