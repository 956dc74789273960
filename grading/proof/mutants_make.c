/* The list of a file's mutants, and their keys. */
#include "proof/mutants.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

enum {
    KEY_HASH_MASK = 0xFFFFF
};

const char *mutation_name(enum mutation mutation)
{
    static const char *const names[MUTATION_COUNT] = {
        [MUTATION_DROP] = "drop",         [MUTATION_SWAP] = "swap",
        [MUTATION_ORDER] = "order",       [MUTATION_SPLIT] = "split",
        [MUTATION_WEAK] = "weak",         [MUTATION_CONSTANT] = "constant",
        [MUTATION_COMPARE] = "compare",   [MUTATION_ARITHMETIC] = "arithmetic",
        [MUTATION_BRANCH] = "branch",     [MUTATION_ONCE] = "once",
        [MUTATION_WAKE_ONE] = "wake-one", [MUTATION_PRIVATE] = "private",
    };
    return names[mutation];
}

static char *join_words(const char *text, const char *separator)
{
    OWNED_STRINGS struct strings words = {0};
    strings_add_words(&words, text);
    return strings_join(&words, separator);
}

static bool has_key(const struct mutants *mutants, const char *key)
{
    for (size_t i = 0; i < mutants->count; i++)
        if (text_equal(mutants->items[i].key, key))
            return true;
    return false;
}

/* Layout does not count. The same change to a function's second such statement gets a suffix. */
static char *make_key(const struct mutants *mutants, const char *function,
                      const struct mutant *mutant)
{
    OWNED char *change = text_format("%s => %s", mutant->before, mutant->after);
    OWNED char *bare = join_words(change, "");
    OWNED char *stem = text_format("%s.%s.%05x", function, mutation_name(mutant->mutation),
                                   XXH32(bare, strlen(bare), 0) & KEY_HASH_MASK);
    char *key = text_copy(stem);

    for (unsigned copy = 2; has_key(mutants, key); copy++) {
        free(key);
        key = text_format("%s.%u", stem, copy);
    }
    return key;
}

/* Shows the change with its surroundings, out to the nearest semicolons and braces. */
static void describe(struct mutant *mutant, const struct syntax *syntax, size_t first, size_t last,
                     const char *replacement)
{
    const struct lexeme *lexemes = syntax->lexemes;
    size_t from = first;
    size_t to = last;

    while (from > 0 && !syntax_is(syntax, from - 1, "; { }"))
        from--;
    while (to + 1 < syntax->count && !syntax_is(syntax, to, "; { }"))
        to++;
    OWNED char *before = syntax_slice(syntax, from, to);
    OWNED char *after =
        text_format("%.*s%s%s", (int)(lexemes[first].start - lexemes[from].start), before,
                    replacement, before + (lexemes[last].end - lexemes[from].start));
    mutant->before = join_words(before, " ");
    mutant->after = join_words(after, " ");
    for (size_t at = 0; at < lexemes[first].start; at++)
        mutant->line += syntax->code[at] == '\n';
}

void mutator_add(struct mutator *mutator, enum mutation mutation, size_t first, size_t last,
                 const char *format, ...)
{
    const struct lexeme *lexemes = mutator->syntax.lexemes;
    struct mutants *mutants = &mutator->mutants;
    struct mutant mutant = {.mutation = mutation, .line = 1};
    va_list arguments;

    va_start(arguments, format);
    OWNED char *replacement = text_vformat(format, arguments);
    va_end(arguments);
    describe(&mutant, &mutator->syntax, first, last, replacement);
    mutant.key = make_key(mutants, lexemes[first].function, &mutant);
    mutant.source = text_format("%s%.*s%s%s", mutation == MUTATION_SPLIT ? split_macros : "",
                                (int)lexemes[first].start, mutator->source, replacement,
                                mutator->source + lexemes[last].end);
    mutants->items = reallocate(mutants->items, mutants->count + 1, sizeof mutant);
    mutants->items[mutants->count++] = mutant;
}

struct mutants mutants_make(const char *source)
{
    struct mutator mutator = {.source = source, .syntax = syntax_read(source)};
    const struct syntax *syntax = &mutator.syntax;

    for (size_t i = 0; i < syntax->count; i++) {
        for (size_t k = 0; k < syntax->statement_count; k++)
            if (syntax->statements[k].first == i)
                mutate_statement(&mutator, &syntax->statements[k]);
        if (syntax->lexemes[i].function)
            mutate_lexeme(&mutator, i);
    }
    syntax_free(&mutator.syntax);
    return mutator.mutants;
}

void mutants_free(struct mutants *mutants)
{
    for (size_t i = 0; i < mutants->count; i++) {
        free(mutants->items[i].key);
        free(mutants->items[i].before);
        free(mutants->items[i].after);
        free(mutants->items[i].source);
    }
    free(mutants->items);
    *mutants = (struct mutants){0};
}
