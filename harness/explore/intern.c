#include "explore/intern.h"

#include "explore/hash.h"
#include "explore/storage.h"

#include <string.h>

enum {
    FIRST_SLOTS = 256,
    MOST_WORDS_KEPT = 1 << 22, /* the replay of a long search needs that memory for its trace */
};

static void allocate_slots(struct id_table *table, uint32_t count)
{
    const size_t size = count * sizeof *table->slots;
    table->slots = memset(explorer_resize(table->slots, size), 0, size);
    table->mask = count - 1;
}

void id_table_clear(struct id_table *table)
{
    allocate_slots(table, FIRST_SLOTS);
    table->count = 0;
}

static void grow(struct id_table *table)
{
    const struct id_table old = *table;
    table->slots = old.spare;
    table->spare = old.slots;
    allocate_slots(table, 2 * (old.mask + 1));
    for (const struct id_slot *entry = old.slots; entry <= &old.slots[old.mask]; entry++) {
        if (entry->id == 0)
            continue;
        struct id_slot *slot = id_table_first(table, entry->hash);
        while (slot->id != 0)
            slot = id_table_next(table, slot);
        *slot = *entry;
    }
}

void id_table_fill(struct id_table *table, struct id_slot *slot, uint32_t hash, uint32_t id)
{
    *slot = (struct id_slot){hash, id};
    if (++table->count > table->mask / 4 * 3)
        grow(table);
}

size_t id_table_size(const struct id_table *table)
{
    return ((size_t)table->mask + 1) * sizeof *table->slots;
}

void intern_clear(struct intern_table *table)
{
    id_table_clear(&table->ids);
    table->used = 1;
    if (table->capacity > MOST_WORDS_KEPT) {
        explorer_free(table->words);
        table->words = NULL;
        table->capacity = 0;
    }
}

static uint32_t append(struct intern_table *table, const uint8_t *bytes, size_t size)
{
    const size_t id = table->used;
    table->used += 1 + (size + sizeof *table->words - 1) / sizeof *table->words;
    if (table->used > table->capacity) {
        table->capacity = table->used + table->used / 2 + FIRST_SLOTS;
        table->words = explorer_resize(table->words, table->capacity * sizeof *table->words);
    }
    table->words[id] = size;
    memcpy(&table->words[id + 1], bytes, size);
    return (uint32_t)id;
}

uint32_t intern(struct intern_table *table, const uint8_t *bytes, size_t size)
{
    const uint32_t hash = (uint32_t)hash_bytes(bytes, size, 0);
    struct id_slot *slot = id_table_first(&table->ids, hash);
    for (; slot->id != 0; slot = id_table_next(&table->ids, slot)) {
        if (slot->hash == hash && table->words[slot->id] == size &&
            memcmp(&table->words[slot->id + 1], bytes, size) == 0)
            return slot->id;
    }
    const uint32_t id = append(table, bytes, size);
    id_table_fill(&table->ids, slot, hash, id);
    return id;
}

size_t intern_size(const struct intern_table *table)
{
    return table->used * sizeof *table->words + id_table_size(&table->ids);
}
