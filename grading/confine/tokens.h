/* Reads the preprocessor's output, as far as the checks need: names, strings and punctuation. */
#ifndef GRADING_CONFINE_TOKENS_H
#define GRADING_CONFINE_TOKENS_H

#include <stdbool.h>
#include <stddef.h>

enum token_kind {
    TOKEN_END,
    TOKEN_WORD,
    TOKEN_STRING,     /* its text is what stands between the quotes */
    TOKEN_RAW_STRING, /* R"(...)", which gnu11 has */
    TOKEN_MARKER,     /* `# 1 "file" flags`; its text is the file's name, still escaped */
    TOKEN_OTHER,
};

struct token {
    enum token_kind kind;
    const char *text;
    size_t size;
    unsigned line;    /* in the main file, or 0 */
    char punctuation; /* of TOKEN_OTHER; a digraph gives the bracket that it stands for */
    bool enters;      /* a marker at the start of an included file */
    bool leaves;      /* a marker just after its end */
};

/* Start with `at` alone. */
struct token_reader {
    const char *at;
    unsigned line;
    unsigned main_line; /* the latest line that was read in the main file */
    bool mid_line;
    bool in_main_file;
    struct token main_file;
};

struct token token_next(struct token_reader *reader);

bool token_is(const struct token *token, const char *text);

#endif
