#include "calls.h"

#include "waitv.h"

/* The state has a bit for each event that is set. A wait's result is the bit that it took, or 0. */
enum {
    SET,
    WAIT,
    TIMED_WAIT
};

static void rule(const struct turn *turn)
{
    if (turn->call == SET) {
        turn_allow(turn, turn->state | turn->argument, 0);
        return;
    }
    for (uint32_t event = X; event <= Z; event <<= 1)
        if (turn->state & turn->argument & event)
            turn_allow(turn, turn->state & ~event, event);
    if (turn->call == TIMED_WAIT)
        turn_allow(turn, turn->state, 0);
}

#define WAIT_CALL                                                              \
    {                                                                          \
        .name = "event_wait_any", .blocks = true,                              \
        .impossible = {[X] = "claims to have taken X, which was not set",      \
                       [Y] = "claims to have taken Y, which was not set",      \
                       [Z] = "claims to have taken Z, which was not set"},     \
        .overslept = "is still asleep although one of its events has been set" \
    }

static const struct specified_call calls[] = {
    [SET] = {.name = "event_set"},
    [WAIT] = WAIT_CALL,
    [TIMED_WAIT] = WAIT_CALL,
};

static const struct specification specification = {rule, calls};

void setup_events(void *shared)
{
    static const char *const names[EVENTS] = {"X", "Y", "Z"};
    struct books *books = shared;
    for (uint32_t slot = 0; slot < EVENTS; slot++)
        event_init(object_create(slot, event_size, names[slot]));
    history_init(&books->history, 0);
}

void sets(void *shared, uint32_t events)
{
    struct books *books = shared;
    for (uint32_t slot = 0; slot < EVENTS; slot++) {
        if (!(events & 1U << slot))
            continue;
        history_begin(&books->history, &specification, SET, (uint8_t)(1U << slot));
        books->setting[task_index()] = true;
        event_set(object_at(slot));
        books->setting[task_index()] = false;
        books->woken[task_index()] = 0;
        history_end(&books->history, &specification, 0);
    }
}

static uint32_t wait_for(uint32_t events, const struct timespec *deadline)
{
    static const char *const notes[EVENTS] = {"took X", "took Y", "took Z"};
    struct event *list[EVENTS] = {0};
    uint32_t slots[EVENTS] = {0};
    int count = 0;
    for (uint32_t i = 0; i < EVENTS; i++) {
        const uint32_t slot = events & BACKWARDS ? EVENTS - 1 - i : i;
        if (events & 1U << slot) {
            slots[count] = slot;
            list[count++] = object_at(slot);
        }
    }

    const int index = event_wait_any(list, (uint32_t)count, deadline);
    if (index == EVENT_TIMED_OUT) {
        task_note("timed out");
        return 0;
    }
    SCENARIO_CHECK(index >= 0 && index < count, FINDING_WRONG_RESULT,
                   "%s's event_wait_any returned %d for a list of %d.", task_name(), index, count);
    task_note(notes[slots[index]]);
    return 1U << slots[index];
}

uint32_t checked_wait(struct books *books, uint32_t events)
{
    history_begin(&books->history, &specification, WAIT, (uint8_t)events);
    const uint32_t taken = wait_for(events, NULL);
    SCENARIO_CHECK(taken, FINDING_EARLY_RETURN,
                   "%s's event_wait_any timed out although it has no deadline.", task_name());
    history_end(&books->history, &specification, taken);
    return taken;
}

uint32_t checked_timed_wait(struct books *books, uint32_t events, enum patience patience)
{
    history_begin(&books->history, &specification, patience == PATIENCE_ENDLESS ? WAIT : TIMED_WAIT,
                  (uint8_t)events);
    const struct deadline deadline = deadline_begin(patience);
    const uint32_t taken = wait_for(events, &deadline.absolute);
    const bool passed = deadline_end();
    SCENARIO_CHECK(taken || passed, FINDING_EARLY_RETURN,
                   "%s's event_wait_any timed out before its deadline.", task_name());
    history_end(&books->history, &specification, taken);
    return taken;
}

/* Sets the last event in the sleeper's list, since the first is the easiest to get right. */
void frees_the_rest(void *shared, uint32_t unused)
{
    struct books *books = shared;
    (void)unused;
    for (uint32_t blocked; (blocked = history_await_blocked(&books->history, &specification));) {
        const uint32_t events = books->history.tasks[__builtin_ctz(blocked)].argument;
        uint32_t last = events & BACKWARDS ? X : Z;
        while (!(events & last))
            last = events & BACKWARDS ? last << 1 : last >> 1;
        sets(books, last);
    }
}
