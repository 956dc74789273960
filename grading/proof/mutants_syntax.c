#include "proof/mutants_syntax.h"

#include "confine/tokens.h"

#include <stdlib.h>
#include <string.h>

const char *syntax_text(const struct syntax *syntax, size_t index)
{
    return index < syntax->count ? syntax->lexemes[index].text : "";
}

bool syntax_is(const struct syntax *syntax, size_t index, const char *words)
{
    return text_lists_word(words, syntax_text(syntax, index));
}

char *syntax_slice(const struct syntax *syntax, size_t first, size_t last)
{
    const size_t start = syntax->lexemes[first].start;
    return text_slice(syntax->code + start, syntax->lexemes[last].end - start);
}

/* The size of the comment or directive at `text`, or 0. */
static size_t ignored_size(const char *text)
{
    if (text_starts_with(text, "/*")) {
        const char *end = strstr(text + 2, "*/");
        return end ? (size_t)(end - text) + 2 : strlen(text);
    }
    if (*text != '#' && !text_starts_with(text, "//"))
        return 0;
    size_t size = 1;
    while (text[size] && (text[size] != '\n' || text[size - 1] == '\\'))
        size++;
    return size;
}

static size_t operator_size(const char *text)
{
    static const char *const operators[] = {"<<=", ">>=", "->", "++", "--", "<<", ">>",
                                            "<=",  ">=",  "==", "!=", "&&", "||", "+=",
                                            "-=",  "*=",  "/=", "%=", "&=", "|=", "^="};
    for (size_t i = 0; i < COUNT_OF(operators); i++)
        if (text_starts_with(text, operators[i]))
            return strlen(operators[i]);
    return 0;
}

static void read_lexemes(struct syntax *syntax)
{
    char *code = syntax->code;

    for (size_t at = 0; code[at += strspn(code + at, " \t\n\v\f\r")];) {
        const size_t ignored = ignored_size(code + at);
        for (size_t i = at; i < at + ignored; i++)
            code[i] = code[i] == '\n' ? '\n' : ' ';
        if (ignored > 0)
            continue;

        struct token_reader reader = {.at = code + at, .mid_line = true};
        token_next(&reader);
        const size_t long_operator = operator_size(code + at);
        const size_t end = long_operator ? at + long_operator : (size_t)(reader.at - code);
        syntax->lexemes[syntax->count] = (struct lexeme){.text = text_slice(code + at, end - at),
                                                         .start = at,
                                                         .end = end,
                                                         .partner = syntax->count};
        syntax->count++;
        at = end;
    }
}

static void pair_brackets(struct syntax *syntax)
{
    size_t *open = allocate(syntax->count + 1, sizeof *open);
    size_t depth = 0;

    for (size_t i = 0; i < syntax->count; i++) {
        if (syntax_is(syntax, i, "( [ {"))
            open[depth++] = i;
        else if (syntax_is(syntax, i, ") ] }") && depth > 0)
            syntax->lexemes[open[--depth]].partner = i;
    }
    free(open);
}

/* The lexeme after this one, or after the brackets that it opens. */
static size_t after(const struct syntax *syntax, size_t index)
{
    return (index < syntax->count ? syntax->lexemes[index].partner : index) + 1;
}

static void read_block(struct syntax *syntax, size_t open, bool is_body);

/* Returns the lexeme after the statement. */
static size_t read_statement(struct syntax *syntax, size_t first, size_t previous, size_t limit)
{
    size_t end = first;

    if (first >= limit)
        return limit;
    if (syntax_is(syntax, first, "{")) {
        read_block(syntax, first, false);
        return after(syntax, first);
    }
    if (syntax_is(syntax, first, "if while for switch")) {
        end = read_statement(syntax, after(syntax, first + 1), 0, limit);
        if (syntax_is(syntax, first, "if") && syntax_is(syntax, end, "else"))
            end = read_statement(syntax, end + 1, 0, limit);
    } else {
        if (syntax_is(syntax, first, "do"))
            end = read_statement(syntax, first + 1, 0, limit);
        while (end + 1 < limit && !syntax_is(syntax, end, ";"))
            end = after(syntax, end);
        end++;
    }
    end = end < limit ? end : limit;
    syntax->statements[syntax->statement_count++] =
        (struct statement){first, end - 1, previous, false};
    return end;
}

/* The lexeme after a label such as `case 1:`, or `index` if none is there. */
static size_t after_label(const struct syntax *syntax, size_t index, size_t limit)
{
    if (!syntax_is(syntax, index, "case") && !syntax_is(syntax, index + 1, ":"))
        return index;
    while (index < limit && !syntax_is(syntax, index, ":"))
        index++;
    return index + 1;
}

static void read_block(struct syntax *syntax, size_t open, bool is_body)
{
    const size_t close = syntax->lexemes[open].partner;

    for (size_t at = open + 1, previous = 0; at < close;) {
        const size_t first = at;
        at = after_label(syntax, first, close);
        if (at != first) {
            previous = 0;
            continue;
        }
        at = read_statement(syntax, first, previous, close);
        previous = first;
        if (is_body && at == close && !syntax_is(syntax, first, "{"))
            syntax->statements[syntax->statement_count - 1].ends_function = true;
    }
}

static void read_enumeration(struct syntax *syntax, size_t open, unsigned number)
{
    for (size_t i = open; i + 1 < syntax->lexemes[open].partner;
         i = i == open ? i + 1 : after(syntax, i))
        if (syntax_is(syntax, i, "{ ,"))
            syntax->lexemes[i + 1].enumeration = number;
}

static void read_definitions(struct syntax *syntax)
{
    unsigned enumerations = 0;

    for (size_t i = 1; i < syntax->count; i = after(syntax, i)) {
        const size_t body = after(syntax, i);
        if (syntax_is(syntax, i, "{") &&
            (syntax_is(syntax, i - 1, "enum") || syntax_is(syntax, i - 2, "enum")))
            read_enumeration(syntax, i, ++enumerations);
        if (!syntax_is(syntax, i, "(") || !syntax_is(syntax, body, "{"))
            continue;
        for (size_t inner = body; inner <= syntax->lexemes[body].partner; inner++)
            syntax->lexemes[inner].function = syntax->lexemes[i - 1].text;
        read_block(syntax, body, true);
    }
}

struct syntax syntax_read(const char *source)
{
    struct syntax syntax = {
        .code = text_copy(source),
        .lexemes = allocate(strlen(source) + 1, sizeof *syntax.lexemes),
    };

    read_lexemes(&syntax);
    pair_brackets(&syntax);
    syntax.statements = allocate(syntax.count + 1, sizeof *syntax.statements);
    read_definitions(&syntax);
    return syntax;
}

void syntax_free(struct syntax *syntax)
{
    for (size_t i = 0; i < syntax->count; i++)
        free(syntax->lexemes[i].text);
    free(syntax->lexemes);
    free(syntax->statements);
    free(syntax->code);
}
