/* Mutants: copies of a reference solution with one small change each. See docs/mutants.md. */
#ifndef GRADING_MUTANTS_H
#define GRADING_MUTANTS_H

#include "proof/mutants_syntax.h"

enum mutation {
    MUTATION_DROP,
    MUTATION_SWAP,
    MUTATION_ORDER,
    MUTATION_SPLIT,
    MUTATION_WEAK,
    MUTATION_CONSTANT,
    MUTATION_COMPARE,
    MUTATION_ARITHMETIC,
    MUTATION_BRANCH,
    MUTATION_ONCE,
    MUTATION_WAKE_ONE,
    MUTATION_PRIVATE,
    MUTATION_COUNT,
};

struct mutant {
    char *key; /* function.operator.hash: changes only when the mutated statement does */
    enum mutation mutation;
    unsigned line;
    char *before; /* the statement, on one line */
    char *after;
    char *source; /* the whole file */
};

struct mutants {
    struct mutant *items;
    size_t count;
};

/* The same source always gives the same list. Not all of it will compile. */
struct mutants mutants_make(const char *source);
void mutants_free(struct mutants *mutants);

const char *mutation_name(enum mutation mutation);

/* ---- Between the list and the operators ---- */

struct mutator {
    const char *source;
    struct syntax syntax;
    struct mutants mutants;
};

/* Adds the mutant that has this text in place of lexemes `first` to `last`. */
void mutator_add(struct mutator *mutator, enum mutation mutation, size_t first, size_t last,
                 const char *format, ...) PRINTF_LIKE(5);

void mutate_statement(struct mutator *mutator, const struct statement *statement);
void mutate_lexeme(struct mutator *mutator, size_t index);

/* Defines the split_* macros that MUTATION_SPLIT uses. */
extern const char split_macros[];

#endif
