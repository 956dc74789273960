/* Enough of a C file's structure to mutate it: tokens, statements and enum constants. */
#ifndef GRADING_MUTANTS_SYNTAX_H
#define GRADING_MUTANTS_SYNTAX_H

#include "util/strings.h"

struct lexeme {
    char *text;
    size_t start; /* in the file */
    size_t end;
    size_t partner;       /* of an opening bracket: the closing one */
    const char *function; /* whose body holds it, or NULL */
    unsigned enumeration; /* where it defines an enum constant: which enum, from 1 */
};

/* Lexemes `first` to `last`. */
struct statement {
    size_t first;
    size_t last;
    size_t previous; /* the first lexeme of the statement before it in its block, or 0 */
    bool ends_function;
};

struct syntax {
    char *code; /* the file, with spaces for its comments and directives */
    struct lexeme *lexemes;
    size_t count;
    struct statement *statements;
    size_t statement_count;
};

/* Text that is not C gives fewer statements, and never an error. */
struct syntax syntax_read(const char *source);
void syntax_free(struct syntax *syntax);

/* "" past the end. */
const char *syntax_text(const struct syntax *syntax, size_t index);

/* `words` is a list with spaces between. */
bool syntax_is(const struct syntax *syntax, size_t index, const char *words);

/* New text: the code from lexeme `first` to `last`. */
char *syntax_slice(const struct syntax *syntax, size_t first, size_t last);

#endif
