/*
 * The explanations are kept closed: whenever a call under way could take effect in one of them,
 * the outcome is among them too. So a call that begins only adds, and one that returns only sifts.
 */
#include <futexlab/history.h>

#include <string.h>

/*
 * An explanation, from the top bit down: the state, then a field for each task. A field is
 * UNDECIDED, or the result of the task's call plus one.
 */
enum {
    FIELD_BITS = 3,
    FIELD_MASK = (1 << FIELD_BITS) - 1,
    STATE_SHIFT = FIELD_BITS * SCENARIO_MAX_TASKS,
    UNDECIDED = 0,
};

_Static_assert((uint64_t)HISTORY_STATES << STATE_SHIFT <= UINT64_C(1) << 32, "states must fit");
_Static_assert((int)HISTORY_RESULTS <= (int)FIELD_MASK, "results must fit");

static uint32_t field_of(uint32_t explanation, uint32_t task)
{
    return explanation >> (task * FIELD_BITS) & FIELD_MASK;
}

static uint32_t fields_of(uint32_t explanation)
{
    return explanation & ((UINT32_C(1) << STATE_SHIFT) - 1);
}

static void stop_judging(struct explanations *set)
{
    memset(set, 0, sizeof *set);
}

/* A count above the capacity marks a set that has lost a member. */
static bool overflowed(const struct explanations *set)
{
    return set->count > HISTORY_CAPACITY;
}

static void insert(struct explanations *set, uint32_t explanation)
{
    if (overflowed(set))
        return;
    uint32_t at = 0;
    while (at < set->count && set->items[at] < explanation)
        at++;
    if (at < set->count && set->items[at] == explanation)
        return;
    if (set->count < HISTORY_CAPACITY) {
        memmove(&set->items[at + 1], &set->items[at], (set->count - at) * sizeof set->items[0]);
        set->items[at] = explanation;
    }
    set->count++;
}

void turn_allow(const struct turn *turn, uint32_t next_state, uint32_t result)
{
    if (next_state < HISTORY_STATES && result < HISTORY_RESULTS)
        insert(turn->found, next_state << STATE_SHIFT | (result + 1));
    else
        turn->found->count = HISTORY_CAPACITY + 1;
}

static bool is_undecided(const struct history *history, uint32_t explanation, uint32_t task)
{
    return history->tasks[task].under_way && field_of(explanation, task) == UNDECIDED;
}

/* What the task's call may do next. Each outcome has the call's result in its lowest field. */
static struct explanations outcomes_of(const struct history *history,
                                       const struct specification *specification,
                                       uint32_t explanation, uint32_t task)
{
    struct explanations outcomes = {0};
    struct turn turn = {
        .state = explanation >> STATE_SHIFT,
        .call = history->tasks[task].call,
        .argument = history->tasks[task].argument,
        .found = &outcomes,
    };
    for (uint32_t other = 0; other < SCENARIO_MAX_TASKS; other++)
        if (other != task && is_undecided(history, explanation, other))
            turn.waiting += specification->calls[history->tasks[other].call].blocks;
    specification->rule(&turn);
    return outcomes;
}

/* Adds all that follows from `explanation` when one more call takes effect, and so on. */
static void add_sequels(struct history *history, const struct specification *specification,
                        uint32_t explanation)
{
    struct explanations *possible = &history->possible;
    for (uint32_t task = 0; task < SCENARIO_MAX_TASKS; task++) {
        if (!is_undecided(history, explanation, task))
            continue;
        const struct explanations outcomes = outcomes_of(history, specification, explanation, task);
        if (overflowed(&outcomes))
            possible->count = outcomes.count;
        for (uint32_t i = 0; !overflowed(possible) && i < outcomes.count; i++) {
            const uint32_t field = fields_of(outcomes.items[i]);
            const uint32_t sequel =
                (outcomes.items[i] - field) | fields_of(explanation) | field << (task * FIELD_BITS);
            const uint32_t known = possible->count;
            insert(possible, sequel);
            if (possible->count != known)
                add_sequels(history, specification, sequel);
        }
    }
}

static void add_all_sequels(struct history *history, const struct specification *specification)
{
    const struct explanations before = history->possible;
    for (uint32_t i = 0; i < before.count; i++)
        add_sequels(history, specification, before.items[i]);
    if (overflowed(&history->possible))
        stop_judging(&history->possible);
}

static void lock_history(struct history *history)
{
    const bool stale = scenario_saw_stale();
    books_lock();
    if (stale)
        stop_judging(&history->possible);
}

void history_init(struct history *history, uint32_t state)
{
    memset(history, 0, sizeof *history);
    if (state < HISTORY_STATES)
        insert(&history->possible, state << STATE_SHIFT);
}

void history_begin(struct history *history, const struct specification *specification, uint8_t call,
                   uint8_t argument)
{
    const uint32_t task = task_index();
    task_pause();
    task_note(specification->calls[call].name);
    lock_history(history);
    history->tasks[task].under_way = true;
    history->tasks[task].call = call;
    history->tasks[task].argument = argument;
    add_all_sequels(history, specification);
    books_unlock();
}

void history_end(struct history *history, const struct specification *specification,
                 uint32_t result)
{
    const uint32_t task = task_index();
    const struct specified_call *call = &specification->calls[history->tasks[task].call];

    lock_history(history);
    const struct explanations before = history->possible;
    memset(&history->possible, 0, sizeof history->possible);
    for (uint32_t i = 0; i < before.count; i++)
        if (field_of(before.items[i], task) == result + 1)
            insert(&history->possible, before.items[i] - ((result + 1) << (task * FIELD_BITS)));
    memset(&history->tasks[task], 0, sizeof history->tasks[task]);
    const bool explained = before.count == 0 || history->possible.count > 0;
    books_unlock();

    if (explained)
        return;
    const char *complaint = result < HISTORY_RESULTS ? call->impossible[result] : NULL;
    scenario_fail(call->blocks ? FINDING_EARLY_RETURN : FINDING_WRONG_RESULT, "%s's %s %s.",
                  task_name(), call->name,
                  complaint ? complaint : "gave a result that no order of the calls allows");
}

/* A bit for each call under way that has taken effect in this explanation, or could now. */
static uint32_t free_to_return(const struct history *history,
                               const struct specification *specification, uint32_t explanation)
{
    uint32_t tasks = 0;
    for (uint32_t task = 0; task < SCENARIO_MAX_TASKS; task++)
        if (history->tasks[task].under_way &&
            (field_of(explanation, task) != UNDECIDED ||
             outcomes_of(history, specification, explanation, task).count > 0))
            tasks |= 1U << task;
    return tasks;
}

uint32_t history_await_blocked(struct history *history, const struct specification *specification)
{
    await_quiet();
    task_note("all is quiet");
    lock_history(history);
    const struct explanations before = history->possible;
    memset(&history->possible, 0, sizeof history->possible);
    uint32_t overslept = 0;
    for (uint32_t i = 0; i < before.count; i++) {
        const uint32_t tasks = free_to_return(history, specification, before.items[i]);
        if (tasks == 0)
            insert(&history->possible, before.items[i]);
        overslept |= tasks;
    }
    const bool explained = before.count == 0 || history->possible.count > 0;
    uint32_t blocked = 0;
    for (uint32_t task = 0; task < SCENARIO_MAX_TASKS; task++)
        blocked |= (uint32_t)history->tasks[task].under_way << task;
    books_unlock();

    if (explained)
        return blocked;
    const uint32_t sleeper = (uint32_t)__builtin_ctz(overslept);
    const struct specified_call *call = &specification->calls[history->tasks[sleeper].call];
    scenario_fail(FINDING_LOST_WAKEUP, "%s's %s %s.", task_name_of(sleeper), call->name,
                  call->overslept ? call->overslept : "is still asleep, and should have returned");
}
