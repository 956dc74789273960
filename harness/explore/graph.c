#include "explore/graph.h"

#include "explore/hash.h"
#include "explore/intern.h"

struct graph graph;
static struct id_table node_ids;

/* Where the last search that failed came to its end. */
static struct id_slot *vacancy;
static uint32_t vacancy_hash;

void graph_reset(void)
{
    RESERVE_ONE(graph.nodes, 0, graph.node_capacity);
    RESERVE_ONE(graph.edges, 0, graph.edge_capacity);
    graph.node_count = graph.edge_count = 1;
    id_table_clear(&node_ids);
}

uint32_t graph_find(const struct state *state)
{
    const uint32_t hash = hash_words(state, STATE_IDENTITY_SIZE);
    struct id_slot *slot = id_table_first(&node_ids, hash);
    for (; slot->id != NO_NODE; slot = id_table_next(&node_ids, slot)) {
        if (slot->hash == hash && state_covers(&graph.nodes[slot->id].state, state))
            return slot->id;
    }
    vacancy = slot;
    vacancy_hash = hash;
    return NO_NODE;
}

uint32_t graph_add(const struct state *state)
{
    RESERVE_ONE(graph.nodes, graph.node_count, graph.node_capacity);
    graph.nodes[graph.node_count] = (struct node){.state = *state};
    id_table_fill(&node_ids, vacancy, vacancy_hash, graph.node_count);
    return graph.node_count++;
}

void graph_add_edge(uint32_t from, uint32_t to, struct move move)
{
    RESERVE_ONE(graph.edges, graph.edge_count, graph.edge_capacity);
    graph.edges[graph.edge_count] = (struct edge){to, graph.nodes[from].first_edge, move};
    graph.nodes[from].first_edge = graph.edge_count++;
}

void graph_path(uint32_t node, struct schedule *schedule)
{
    schedule_clear(schedule);
    for (; graph.nodes[node].parent != NO_NODE; node = graph.nodes[node].parent)
        schedule_append(schedule, graph.nodes[node].arrival.move);
    schedule_reverse(schedule, 0);
}

size_t graph_bytes(void)
{
    return graph.node_count * sizeof *graph.nodes + graph.edge_count * sizeof *graph.edges +
           id_table_size(&node_ids);
}
