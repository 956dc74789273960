#include "stress/journal.h"

#include <string.h>

uint64_t journal_reserve(void)
{
    return atomic_fetch_add_explicit(&run->entries, 1, memory_order_relaxed) + 1;
}

void journal_write(uint64_t number, enum entry_kind kind, const struct operation *operation,
                   const struct effect *effect)
{
    struct entry *entry = &run->journal[number % JOURNAL_SIZE];

    atomic_store_explicit(&entry->number, 0, memory_order_relaxed);
    entry->kind = kind;
    entry->task = actor.index;
    entry->operation = *operation;
    entry->effect = effect != NULL ? *effect : (struct effect){0};
    entry->calls = *current_calls;
    atomic_store_explicit(&entry->number, number, memory_order_release);
}

bool journal_read(struct entry *copy, uint64_t number)
{
    const struct entry *entry = &run->journal[number % JOURNAL_SIZE];
    if (atomic_load(&entry->number) != number)
        return false;
    memcpy(copy, entry, sizeof *copy);
    return atomic_load(&entry->number) == number && copy->task < TASK_SLOTS;
}
