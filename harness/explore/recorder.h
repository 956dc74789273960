/* Writes down what happens in a replay. A search records nothing. */
#ifndef HARNESS_EXPLORE_RECORDER_H
#define HARNESS_EXPLORE_RECORDER_H

#include "explore/kernel.h"
#include "explore/move.h"

struct record {
    struct trace_row row;
    char lead[ROW_TEXT_SIZE]; /* the notes that came before the operation */
    struct move move;
    struct operation operation; /* the step's own; OP_NONE if it had none */
    struct effect effect;
    struct futex_key woke_on; /* place is NO_PLACE unless it tried to wake */
    uint32_t woken;
    uint32_t moved;
    bool fenced_release; /* the step includes such a fence */
    bool fenced_acquire;
};

struct recorded_access {
    uint32_t step;
    uint32_t task;
    uint32_t line;
    uint32_t place;
    uint32_t size;
    bool writes;
    bool plain;
    char name[ROW_TEXT_SIZE];
};

struct recording {
    struct record *records; /* records[i] is step i + 1 */
    uint32_t count;
    uint32_t capacity;
    struct recorded_access *accesses;
    uint32_t access_count;
    uint32_t access_capacity;
    uint32_t latest_line[TASK_SLOTS];
    void *words[VIEW_MAX_WORDS]; /* the atomics met, as the first process sees them */
    uint32_t word_sizes[VIEW_MAX_WORDS];
    uint32_t word_count;
};

extern bool recording;
extern struct recording recorded;

void recorder_reset(void);

/* The model calls these only while `recording`. */
void recorder_begin_step(struct move move);
void recorder_act(const struct operation *operation); /* announces a visible operation */
void recorder_before(const struct operation *operation);
void recorder_after(const struct operation *operation, const struct effect *effect);
void recorder_access(uint32_t place, uint32_t size, bool writes, bool plain);
void recorder_wake(struct futex_key key, uint32_t woken);
void recorder_requeue(uint32_t moved, const void *target);
void recorder_fault(struct move move);
void recorder_note(const char *text);
void recorder_deferred_store(const struct task *task);
void recorder_laps(uint64_t laps);
void recorder_end_step(void);

/* ---- From records to a trace (report_rows.c) ---- */

/* The last `loop_length` records, if any, repeat for ever. */
void report_rows(struct trace *trace, uint32_t loop_length);
struct trace_row report_row(uint32_t record);
void report_words(struct view *view);

/* The source line of a site that `task` has reached, or else its latest. */
uint32_t recorder_line(uint32_t task, uint32_t site);

#endif
