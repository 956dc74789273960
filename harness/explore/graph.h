/* The states that a search has reached, and the moves between them. */
#ifndef HARNESS_EXPLORE_GRAPH_H
#define HARNESS_EXPLORE_GRAPH_H

#include "explore/loop.h"
#include "explore/schedule.h"
#include "explore/state.h"

enum {
    NO_NODE = 0,
};

/* All that a step can tell of the tasks that it leaves alone. Each is a set of tasks. */
struct bystanders {
    uint8_t living;
    uint8_t dead;
    uint16_t spinning;
};

struct node {
    struct state state;
    uint32_t parent;          /* by the cheapest way here */
    struct footprint arrival; /* from the parent */
    uint32_t first_edge;
    struct bystanders bystanders;
    uint8_t runnable;
    uint8_t owed_a_turn;
    uint8_t expanded; /* the tasks whose plain move from here is taken or queued */
    uint8_t stalled;  /* steps since a call returned, on the way from the root; it wraps */
};

/* Only the moves that could be part of a livelock are kept: no fault, and no call returns. */
struct edge {
    uint32_t to;
    uint32_t next; /* from the same node; 0 at the end */
    struct move move;
};

/* Index 0 of each array is unused. */
struct graph {
    struct node *nodes;
    uint32_t node_count;
    uint32_t node_capacity;
    struct edge *edges;
    uint32_t edge_count;
    uint32_t edge_capacity;
};

extern struct graph graph;

void graph_reset(void);

/* The node of a state, or of one that covers it, or NO_NODE. */
uint32_t graph_find(const struct state *state);

/* Adds the state that graph_find() last failed to find. All else in its node is zero. */
uint32_t graph_add(const struct state *state);

void graph_add_edge(uint32_t from, uint32_t to, struct move move);

/* Replaces the schedule with the moves from the root to a node. */
void graph_path(uint32_t node, struct schedule *schedule);

size_t graph_bytes(void);

/* Looks for a cycle that gives a turn to every task owed one (cycles.c). */
bool graph_find_fair_cycle(struct schedule *schedule);

#endif
