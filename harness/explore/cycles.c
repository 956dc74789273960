/* Livelock as a fair cycle in the graph, found through Tarjan's strongly connected components. */
#include "explore/graph.h"

#include <string.h>

#define FINISHED UINT32_MAX

struct visit {
    uint32_t order; /* 0 until it is reached; FINISHED once its component is known */
    uint32_t low;   /* then, that component's root */
    uint32_t caller;
    uint32_t next_edge;
};

struct finder {
    struct visit *visits;
    uint32_t *stack;
    uint32_t stack_size;
    uint32_t reached;
    uint32_t best_entry; /* the earliest node of any fair component */
};

#define FOR_EACH_EDGE(edge, node)                                                \
    for (const struct edge *(edge) = &graph.edges[graph.nodes[node].first_edge]; \
         (edge) != graph.edges; (edge) = &graph.edges[(edge)->next])

static bool in_component(const struct finder *finder, uint32_t node, uint32_t root)
{
    return finder->visits[node].order == FINISHED && finder->visits[node].low == root;
}

static void close_component(struct finder *finder, uint32_t root)
{
    const uint32_t end = finder->stack_size;
    uint32_t member = NO_NODE;
    while (member != root) {
        member = finder->stack[--finder->stack_size];
        finder->visits[member].order = FINISHED;
        finder->visits[member].low = root;
    }
    uint32_t movers = 0;
    uint32_t always_owed = all_tasks();
    uint32_t entry = root;
    for (uint32_t index = finder->stack_size; index < end; index++) {
        member = finder->stack[index];
        always_owed &= graph.nodes[member].owed_a_turn;
        entry = member < entry ? member : entry;
        FOR_EACH_EDGE (edge, member)
            movers |= in_component(finder, edge->to, root) ? TASK_BIT(edge->move.task) : 0;
    }
    const bool excused = active_scenario->may_livelock && several_tasks(movers);
    if (movers != 0 && (always_owed & ~movers) == 0 && !excused &&
        (finder->best_entry == NO_NODE || entry < finder->best_entry))
        finder->best_entry = entry;
}

static void reach(struct finder *finder, uint32_t node, uint32_t caller)
{
    finder->reached++;
    finder->visits[node] =
        (struct visit){finder->reached, finder->reached, caller, graph.nodes[node].first_edge};
    finder->stack[finder->stack_size++] = node;
}

static void lower(struct visit *visit, uint32_t order)
{
    visit->low = order < visit->low ? order : visit->low;
}

static void search_from(struct finder *finder, uint32_t node)
{
    reach(finder, node, NO_NODE);
    while (node != NO_NODE) {
        struct visit *visit = &finder->visits[node];
        if (visit->next_edge != 0) {
            const uint32_t to = graph.edges[visit->next_edge].to;
            visit->next_edge = graph.edges[visit->next_edge].next;
            if (finder->visits[to].order != 0) {
                lower(visit, finder->visits[to].order);
                continue;
            }
            reach(finder, to, node);
            node = to;
            continue;
        }
        if (visit->low == visit->order)
            close_component(finder, node);
        else
            lower(&finder->visits[visit->caller], visit->low);
        node = visit->caller;
    }
}

/* An edge that gives `task` its turn or its excuse; or, for no task, one that leads to `home`. */
static bool is_goal(const struct edge *edge, uint32_t task_bit, uint32_t home)
{
    if (task_bit == 0)
        return edge->to == home;
    return TASK_BIT(edge->move.task) == task_bit ||
           (graph.nodes[edge->to].owed_a_turn & task_bit) == 0;
}

/* Appends a shortest walk within the component to a goal, and returns the node at its end. */
static uint32_t walk(struct finder *finder, uint32_t start, uint32_t task_bit,
                     struct schedule *schedule)
{
    const uint32_t root = finder->visits[start].low;
    for (uint32_t node = 0; node < graph.node_count; node++)
        finder->visits[node].caller = NO_NODE;
    uint32_t *waiting = finder->stack;
    uint32_t waiting_count = 0;
    waiting[waiting_count++] = start;
    for (uint32_t index = 0; index < waiting_count; index++) {
        FOR_EACH_EDGE (edge, waiting[index]) {
            struct visit *visit = &finder->visits[edge->to];
            if (!in_component(finder, edge->to, root))
                continue;
            if (is_goal(edge, task_bit, finder->best_entry)) {
                const uint32_t first = schedule->count;
                schedule_append(schedule, edge->move);
                for (uint32_t node = waiting[index]; node != start;
                     node = finder->visits[node].caller)
                    schedule_append(schedule, graph.edges[finder->visits[node].next_edge].move);
                schedule_reverse(schedule, first);
                return edge->to;
            }
            if (visit->caller == NO_NODE && edge->to != start) {
                visit->caller = waiting[index];
                visit->next_edge = (uint32_t)(edge - graph.edges);
                waiting[waiting_count++] = edge->to;
            }
        }
    }
    return start;
}

static void make_tour(struct finder *finder, struct schedule *schedule)
{
    graph_path(finder->best_entry, schedule);
    const uint32_t once = schedule->count;
    uint32_t node = finder->best_entry;
    FOR_EACH_TASK (task, graph.nodes[finder->best_entry].owed_a_turn) {
        if (schedule->count == once ||
            (loop_movers(schedule->moves + once, schedule->count - once) & TASK_BIT(task)) == 0)
            node = walk(finder, node, TASK_BIT(task), schedule);
    }
    if (node != finder->best_entry || schedule->count == once)
        walk(finder, node, 0, schedule);
    schedule->loop_length = schedule->count - once;
}

bool graph_find_fair_cycle(struct schedule *schedule)
{
    static struct finder finder; /* its arrays are kept, to save page faults */
    const size_t size = graph.node_count * sizeof(struct visit);
    finder = (struct finder){
        .visits = memset(explorer_resize(finder.visits, size), 0, size),
        .stack = explorer_resize(finder.stack, graph.node_count * sizeof *finder.stack),
    };
    for (uint32_t node = 1; node < graph.node_count; node++) {
        if (finder.visits[node].order == 0 && graph.nodes[node].first_edge != 0)
            search_from(&finder, node);
    }
    if (finder.best_entry != NO_NODE)
        make_tour(&finder, schedule);
    return finder.best_entry != NO_NODE;
}
