/* A set of byte strings, each with a small id. */
#ifndef HARNESS_EXPLORE_INTERN_H
#define HARNESS_EXPLORE_INTERN_H

#include <stddef.h>
#include <stdint.h>

/* Open addressing over ids, which are never 0. The owner compares what an id stands for. */
struct id_table {
    struct id_slot {
        uint32_t hash;
        uint32_t id;
    } * slots;
    struct id_slot *spare; /* what it last grew out of, kept to save page faults */
    uint32_t mask;
    uint32_t count;
};

void id_table_clear(struct id_table *table);

static inline struct id_slot *id_table_first(const struct id_table *table, uint32_t hash)
{
    return &table->slots[hash & table->mask];
}

static inline struct id_slot *id_table_next(const struct id_table *table,
                                            const struct id_slot *slot)
{
    return &table->slots[(size_t)(slot - table->slots + 1) & table->mask];
}

/* Fills the empty slot that a search ended at. */
void id_table_fill(struct id_table *table, struct id_slot *slot, uint32_t hash, uint32_t id);

size_t id_table_size(const struct id_table *table);

struct intern_table {
    struct id_table ids;
    uint64_t *words; /* an id is the index of a string's size; its bytes follow */
    size_t used;
    size_t capacity;
};

void intern_clear(struct intern_table *table);
uint32_t intern(struct intern_table *table, const uint8_t *bytes, size_t size);
size_t intern_size(const struct intern_table *table);

static inline const uint8_t *interned(const struct intern_table *table, uint32_t id, size_t *size)
{
    *size = table->words[id];
    return (const uint8_t *)&table->words[id + 1];
}

#endif
