/* The latest operations of a run, which its trace is made from. */
#ifndef HARNESS_STRESS_JOURNAL_H
#define HARNESS_STRESS_JOURNAL_H

#include "stress/control.h"

/* Takes a place in the journal before the operation, so that causes come before their effects. */
uint64_t journal_reserve(void);
void journal_write(uint64_t number, enum entry_kind kind, const struct operation *operation,
                   const struct effect *effect);

/* Returns false if the entry is not finished, or is being overwritten. */
bool journal_read(struct entry *copy, uint64_t number);

#endif
