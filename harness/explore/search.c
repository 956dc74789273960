/*
 * A preemption or a fault costs 1, and every other move is free. All moves of one cost are made
 * before any of the next, so each state is first reached by its cheapest schedule and need never
 * be searched again.
 */
#include "explore/search.h"

#include "explore/census.h"
#include "explore/graph.h"
#include "explore/spin.h"
#include "explore/step.h"
#include "explore/transitions.h"

enum {
    MOST_BYTES = 150 << 20,
    BYTES_PER_UNIT_OF_WORK = 512, /* saving a large state is work too */
    MOST_RESTART_BUDGETS = 3,
    WORK_AFTER_RACE = 10000,
    FETCH_AHEAD = 4,
    ALL_OTHER_MOVES = UINT8_MAX, /* in place of a task */
};

struct job {
    uint32_t node;
    struct move move;
};

struct jobs {
    struct job *list;
    uint32_t count;
    uint32_t capacity;
};

enum progress {
    SEARCH_GOES_ON,
    SEARCH_FOUND,
    SEARCH_CUT_OFF,
    SEARCH_OUTDATED, /* the knowledge that its states were made with has changed */
};

struct search {
    struct jobs free;  /* a stack */
    struct jobs level; /* what the previous cost put off */
    struct jobs later;
    int32_t cost;
    int32_t cheapest_gap; /* the cost at which a loop was first left unexplored, or -1 */
    uint64_t work_limit;
    uint64_t steps;
    uint64_t work_of_saving; /* of the last state reached; the next step pays it */
    bool has_race;           /* `failing` shows one, and the search goes on only to improve on it */
    struct schedule *failing;
};

bool search_memory_is_full(void)
{
    return graph_bytes() + state_bytes_stored() > MOST_BYTES;
}

static void push(struct jobs *jobs, uint32_t node, struct move move)
{
    RESERVE_ONE(jobs->list, jobs->count, jobs->capacity);
    jobs->list[jobs->count++] = (struct job){node, move};
}

/* Highest first, so that the stack gives the lowest. */
static void expand(struct search *search, uint32_t node, uint32_t movers)
{
    movers &= ~(uint32_t)graph.nodes[node].expanded;
    graph.nodes[node].expanded |= (uint8_t)movers;
    for (uint32_t task = task_count; movers != 0 && task-- > 0;) {
        if ((movers & TASK_BIT(task)) != 0)
            push(&search->free, node, (struct move){.task = (uint8_t)task});
    }
}

/* A time-out is free when time is all that can pass, or when it ends the mover's own nap. */
static void queue_faults(struct search *search, uint32_t node, uint32_t mover)
{
    struct move moves[MAX_FAULT_MOVES];
    const uint32_t free_timeouts =
        census.runnable == 0 ? census.timing_out : census.napping & TASK_BIT(mover);
    const uint32_t count = faults_list(moves);
    for (uint32_t index = 0; index < count; index++) {
        const bool is_free = moves[index].choice == CHOICE_TIMEOUT &&
                             (free_timeouts & TASK_BIT(moves[index].task)) != 0;
        push(is_free ? &search->free : &search->later, node, moves[index]);
    }
}

static void leave_gap(struct search *search, uint32_t node)
{
    graph.nodes[node].expanded = UINT8_MAX;
    if (search->cheapest_gap < 0)
        search->cheapest_gap = search->cost;
}

static uint32_t recent_history(uint32_t node, struct footprint history[LOOP_HISTORY])
{
    const uint32_t stalled = graph.nodes[node].stalled;
    const uint32_t count = stalled < LOOP_HISTORY ? stalled : LOOP_HISTORY;
    for (uint32_t index = count; index-- > 0; node = graph.nodes[node].parent)
        history[index] = graph.nodes[node].arrival;
    return count;
}

/* Leaves the node's state loaded unless it finds something. */
static enum progress follow_loops(struct search *search, uint32_t node)
{
    struct footprint history[LOOP_HISTORY];
    const uint32_t count = recent_history(node, history);
    for (struct loop loop = {0}; loop_next_candidate(history, count, &loop);) {
        const bool excused =
            active_scenario->may_livelock && several_tasks(loop_movers(loop.moves, loop.length));
        const enum loop_verdict verdict = loop_run(loop.moves, loop.length, !excused);
        if (verdict == LOOP_FAILS || (verdict == LOOP_ENDLESS && !excused)) {
            graph_path(node, search->failing);
            schedule_append_loop(search->failing, loop.moves, loop.length);
            return SEARCH_FOUND;
        }
        state_load(&graph.nodes[node].state);
        census_take();
        if (verdict != LOOP_ENDS) {
            leave_gap(search, node);
            break;
        }
    }
    return SEARCH_GOES_ON;
}

/* The state must be loaded, and its census taken. */
static uint32_t add_node(const struct state *state, uint32_t parent, bool stalled)
{
    const uint32_t node = graph_add(state);
    struct node *fresh = &graph.nodes[node];
    fresh->parent = parent;
    fresh->arrival = (struct footprint){step.move, step.site};
    fresh->bystanders = (struct bystanders){.living = (uint8_t)census.living,
                                            .dead = (uint8_t)world_tasks_in(TASK_DEAD),
                                            .spinning = (uint16_t)world_tasks_in(TASK_SPINNING)};
    fresh->runnable = (uint8_t)census.runnable;
    fresh->owed_a_turn = (uint8_t)census.owed_a_turn;
    fresh->stalled = stalled ? (uint8_t)(graph.nodes[parent].stalled + 1) : 0;
    return node;
}

/* `node` is what graph_find() made of the state. */
static enum progress arrive(struct search *search, uint32_t parent, const struct state *state,
                            uint32_t node)
{
    const struct move move = step.move;
    const bool stalled = !step.returned && parent != NO_NODE;
    const bool is_new = node == NO_NODE;
    search->work_of_saving = state_shared_size(state) / BYTES_PER_UNIT_OF_WORK;
    if (is_new)
        node = add_node(state, parent, stalled);
    if (stalled && move.choice == CHOICE_NONE)
        graph_add_edge(parent, node, move);
    const struct node *reached = &graph.nodes[node];
    if (is_new) {
        if (loop_is_suspected(reached->stalled) && !search->has_race &&
            follow_loops(search, node) == SEARCH_FOUND)
            return SEARCH_FOUND;
        if (reached->expanded != 0)
            return SEARCH_GOES_ON;
        queue_faults(search, node, move.task);
    }
    const uint32_t mover = parent != NO_NODE ? reached->runnable & TASK_BIT(move.task) : 0;
    expand(search, node, mover != 0 ? mover : reached->runnable);
    if (is_new && reached->expanded != reached->runnable)
        push(&search->later, node, (struct move){.task = ALL_OTHER_MOVES});
    return SEARCH_GOES_ON;
}

/* Which waiter wakes is no fault, and nor is seeing a value whose lingering was paid for. */
static void queue_offers(struct search *search, struct job job)
{
    for (uint32_t index = 0; index < step.offer_count; index++) {
        const struct move offer = step.offers[index];
        const bool is_fault = offer.choice == CHOICE_WEAK || offer.choice == CHOICE_LINGER ||
                              offer.choice == CHOICE_DEFER;
        push(is_fault ? &search->later : &search->free, job.node, offer);
    }
}

/* Two holders race as well, and are the clearer thing to show. So look a little further. */
static enum progress failed(struct search *search, struct job job)
{
    if (search->has_race && step_failure.what.kind != FINDING_TWO_HOLDERS)
        return SEARCH_GOES_ON;
    graph_path(job.node, search->failing);
    schedule_append(search->failing, job.move);
    if (step_failure.what.kind != FINDING_DATA_RACE)
        return SEARCH_FOUND;
    search->has_race = true;
    search->work_limit = step_work + WORK_AFTER_RACE;
    return SEARCH_GOES_ON;
}

/* If the step is taken and its state has no node yet, that state is left loaded. */
static enum step_result make_move(struct job job, struct state *after, uint32_t *node)
{
    if (transition_recall(&graph.nodes[job.node], job.move, after)) {
        *node = graph_find(after);
        if (*node != NO_NODE)
            return STEP_TAKEN;
        state_load(after);
        return step_judge();
    }
    state_load(&graph.nodes[job.node].state);
    const enum step_result result = step_take(job.move);
    if (result == STEP_TAKEN) {
        *after = state_save();
        *node = graph_find(after);
        transition_keep(after);
    }
    return result;
}

static enum progress run_job(struct search *search, struct job job)
{
    if (job.move.task == ALL_OTHER_MOVES) {
        expand(search, job.node, graph.nodes[job.node].runnable);
        return SEARCH_GOES_ON;
    }
    if (step_work > search->work_limit || search_memory_is_full())
        return SEARCH_CUT_OFF;
    struct state after;
    uint32_t node = NO_NODE;
    const enum step_result result = make_move(job, &after, &node);
    search->steps++;
    if (knowledge.changed)
        return SEARCH_OUTDATED;
    if (result == STEP_FAILED)
        return failed(search, job);
    queue_offers(search, job);
    step_work += search->work_of_saving;
    return result == STEP_TAKEN ? arrive(search, job.node, &after, node) : SEARCH_GOES_ON;
}

/* Also starts fetching the node of a later job, which was last touched a whole level ago. */
static struct job job_ahead(const struct jobs *jobs, uint32_t index)
{
    if (index + FETCH_AHEAD < jobs->count) {
        const struct node *node = &graph.nodes[jobs->list[index + FETCH_AHEAD].node];
        __builtin_prefetch(node);
        __builtin_prefetch(&node->stalled);
    }
    return jobs->list[index];
}

static enum progress run_level(struct search *search)
{
    enum progress progress = SEARCH_GOES_ON;
    for (uint32_t next = 0; progress == SEARCH_GOES_ON;) {
        if (search->free.count > 0)
            progress = run_job(search, search->free.list[--search->free.count]);
        else if (next < search->level.count)
            progress = run_job(search, job_ahead(&search->level, next++));
        else
            break;
    }
    return progress;
}

static enum progress run_from_start(struct search *search)
{
    search->free.count = search->level.count = search->later.count = 0;
    search->cost = 0;
    search->cheapest_gap = -1;
    search->steps = 0;
    schedule_clear(search->failing);
    spin_reset();
    graph_reset();
    transitions_reset();
    if (step_start() == STEP_FAILED)
        return SEARCH_FOUND;
    state_reset();
    if (knowledge.changed)
        return SEARCH_OUTDATED;
    const struct state start = state_save();
    enum progress progress = arrive(search, NO_NODE, &start, graph_find(&start));
    while (progress == SEARCH_GOES_ON && (progress = run_level(search)) == SEARCH_GOES_ON &&
           search->later.count > 0) {
        const struct jobs spent = search->level;
        search->level = search->later;
        search->later = spent;
        search->later.count = 0;
        search->cost++;
    }
    return progress;
}

bool search_in_order(uint64_t budget, struct coverage *coverage, struct schedule *failing)
{
    static struct search search; /* its lists are kept, to save page faults */
    search = (struct search){
        .free = search.free, .level = search.level, .later = search.later, .failing = failing};
    const uint64_t last_limit = step_work + MOST_RESTART_BUDGETS * budget;
    enum progress progress = SEARCH_OUTDATED;
    while (progress == SEARCH_OUTDATED && !search.has_race) {
        knowledge.changed = false;
        search.work_limit = step_work + budget < last_limit ? step_work + budget : last_limit;
        progress = run_from_start(&search);
    }

    coverage->complete = progress == SEARCH_GOES_ON && search.cheapest_gap < 0;
    coverage->bound = (search.cheapest_gap >= 0 ? search.cheapest_gap : search.cost) - 1;
    coverage->states = graph.node_count - 1;
    coverage->steps = search.steps;
    return progress == SEARCH_FOUND || search.has_race || graph_find_fair_cycle(failing);
}
