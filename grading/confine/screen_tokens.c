/* The checks on the preprocessor's output. */
#include "confine/paths.h"
#include "confine/screen.h"
#include "confine/tokens.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_NESTING = 4096,
    SHOWN_SIZE = 120,
    LONGEST_TEXT = 64 << 10,
};

#define NAME_BYTES "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_."
#define HIDES_CODE "hides code from the grader"
#define RUNS_OUTSIDE \
    "runs code outside the tests; set things up in your init function or on first use"

struct screening {
    struct token_reader reader;
    struct token recent[2];                 /* the previous token first */
    bool lists_attributes[MAX_NESTING + 1]; /* for each open bracket */
    size_t depth;
    struct breach breach;
};

/* ---- Includes ---- */

static char *unescape_name(const struct token *marker)
{
    char *name = text_slice(marker->text, marker->size);
    char *end = name;

    for (const char *at = name; *at; *end++ = *at++)
        at += at[0] == '\\' && at[1];
    *end = '\0';
    return name;
}

struct breach screen_includes(const char *preprocessed, const char *folder,
                              const struct strings *readable)
{
    struct token_reader reader = {.at = preprocessed};

    for (struct token token; (token = token_next(&reader)).kind != TOKEN_END;) {
        if (!token.enters)
            continue;
        OWNED char *name = unescape_name(&token);
        OWNED char *path = *name == '/' ? text_copy(name) : text_format("%s/%s", folder, name);
        OWNED char *real = realpath(path, NULL);
        if (!real || !path_is_within(real, readable))
            return (struct breach){
                text_format("It includes %.*s, which is not a header of the system or the course.",
                            SHOWN_SIZE, name),
                token.line};
    }
    return (struct breach){0};
}

/* ---- Tokens ---- */

PRINTF_LIKE(3)
static void refuse(struct screening *screening, const struct token *token, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    if (!screening->breach.message)
        screening->breach = (struct breach){text_vformat(format, arguments), token->line};
    va_end(arguments);
}

/* Looks past line markers and pragmas, which may stand in the middle of a statement. */
static struct token next_code(struct token_reader *reader)
{
    for (;;) {
        const struct token token = token_next(reader);
        if (token.kind != TOKEN_MARKER && token.punctuation != '#')
            return token;
        reader->at += strcspn(reader->at, "\n");
    }
}

static bool is_reserved(const char *name)
{
    static const char *const prefixes[] = {"__tsan_", "__sanitizer_", "__wrap_",
                                           "__real_", "__seg_fs",     "__seg_gs"};

    if (text_starts_with(name, "__builtin_"))
        name += strlen("__builtin_");
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (text_starts_with(name, prefixes[i]) && !text_starts_with(name, "__real__"))
            return true;
    return false;
}

static bool is_plain_name(const char *text)
{
    return text[strspn(text, NAME_BYTES)] == '\0' && !is_reserved(text);
}

/*
 * Joins the strings that follow the next "(", with \n and \t decoded and commas kept. Returns NULL
 * for any other escape, and for a raw string. `after` gets the token that ends them.
 */
static char *read_strings(struct token_reader reader, struct token *after)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = text_stream(&text, &size);
    bool plain = true;

    /* asm may have three qualifiers. */
    *after = next_code(&reader);
    for (int i = 0; i < 3 && after->kind == TOKEN_WORD; i++)
        *after = next_code(&reader);
    const bool opens = after->punctuation == '(';
    while (plain && opens &&
           ((*after = next_code(&reader)).kind == TOKEN_STRING || after->punctuation == ',')) {
        if (after->kind != TOKEN_STRING)
            fputc(',', stream);
        for (size_t i = 0; i < after->size; i++) {
            const bool escaped = after->text[i] == '\\';
            i += escaped;
            plain = plain && (!escaped || after->text[i] == 'n' || after->text[i] == 't');
            fputc(!escaped ? after->text[i] : after->text[i] == 'n' ? '\n' : '\t', stream);
        }
    }
    fclose(stream);
    if (plain && size <= LONGEST_TEXT &&
        (after->punctuation == ')' || after->punctuation == ':' || !opens))
        return text;
    free(text);
    return NULL;
}

/*
 * Headers hold assembly that is never used, so instructions are judged in gcc's own output, between
 * its #APP and #NO_APP. Here it is enough that no text can forge those marks or land outside them,
 * as the label in `int f(void) asm("name")` does.
 */
static void check_assembly(struct screening *screening, const struct token *keyword)
{
    struct token after;
    OWNED char *text = read_strings(screening->reader, &after);
    const char before = screening->recent[0].punctuation;
    const bool is_statement = after.punctuation == ':' || (before && strchr(";{}", before));

    if (!text || (strchr(text, '#') && (strstr(text, "APP") || strpbrk(text, "%{"))) ||
        (!is_statement && !is_plain_name(text) && !assembly_is_harmless(text)))
        refuse(screening, keyword, INLINE_ASSEMBLY_RULE);
}

static bool is_data_section(const char *name)
{
    return is_plain_name(name) &&
           (text_starts_with(name, ".data") || text_starts_with(name, ".bss") ||
            text_starts_with(name, ".rodata"));
}

/* Why a solution may not use the attribute, or NULL. */
static const char *attribute_fault(const char *name, const struct token_reader *rest)
{
    if (text_lists_word("constructor destructor ifunc target_clones", name))
        return RUNS_OUTSIDE;
    if (text_lists_word("naked no_sanitize_thread no_sanitize_coverage "
                        "disable_sanitizer_instrumentation",
                        name))
        return HIDES_CODE;
    if (!text_lists_word("no_sanitize section alias weakref symver", name))
        return NULL;

    struct token after;
    OWNED char *text = read_strings(*rest, &after);
    if (!text)
        return HIDES_CODE;
    if (text_equal(name, "no_sanitize"))
        return strstr(text, "thread") || strstr(text, "all") ? HIDES_CODE : NULL;
    return (text_equal(name, "section") ? is_data_section(text) : is_plain_name(text)) ? NULL
                                                                                       : HIDES_CODE;
}

static void check_attribute(struct screening *screening, const struct token *token)
{
    const size_t mark = token->size > 4 && text_starts_with(token->text, "__") ? 2 : 0;
    OWNED char *name = text_slice(token->text + mark, token->size - 2 * mark);
    const char *fault = attribute_fault(name, &screening->reader);

    if (fault)
        refuse(screening, token, "The attribute `%s` is not allowed here: it %s.", name, fault);
}

static void check_word(struct screening *screening, const struct token *token)
{
    if (is_reserved(token->text))
        refuse(screening, token, "The name %.*s is reserved for the grader and the compiler.",
               (int)(token->size < SHOWN_SIZE ? token->size : SHOWN_SIZE), token->text);
    else if (token_is(token, "asm") || token_is(token, "__asm") || token_is(token, "__asm__"))
        check_assembly(screening, token);
    else if (screening->lists_attributes[screening->depth])
        check_attribute(screening, token);
}

static void track_brackets(struct screening *screening, const struct token *token)
{
    const struct token *recent = screening->recent;
    const char bracket = token->punctuation;

    if ((bracket == ')' || bracket == ']') && screening->depth > 0)
        screening->depth--;
    if (bracket != '(' && bracket != '[')
        return;
    if (screening->depth == MAX_NESTING) {
        refuse(screening, token, "Brackets are nested over %d deep.", MAX_NESTING);
        return;
    }
    screening->lists_attributes[++screening->depth] =
        recent[0].punctuation == bracket &&
        (bracket == '[' || token_is(&recent[1], "__attribute__") ||
         token_is(&recent[1], "__attribute"));
}

/* gcc copies an #ident's text into its output as it is. A pragma may name symbols. */
static void check_directive(struct screening *screening, const struct token *hash)
{
    struct token_reader *reader = &screening->reader;
    OWNED char *line = text_slice(reader->at, strcspn(reader->at, "\n"));
    struct token_reader words = {.at = line, .mid_line = true};
    bool escapes = !text_starts_with(line, "pragma") && strchr(line, '\\');

    reader->at += strlen(line);
    for (struct token word; (word = token_next(&words)).kind != TOKEN_END;)
        escapes |=
            word.kind == TOKEN_RAW_STRING || (word.kind == TOKEN_WORD && is_reserved(word.text));
    if (escapes)
        refuse(screening, hash, "This directive is not allowed: it " HIDES_CODE ".");
}

struct breach screen_tokens(const char *preprocessed)
{
    struct screening screening = {.reader.at = preprocessed};

    for (struct token token;
         !screening.breach.message && (token = token_next(&screening.reader)).kind != TOKEN_END;) {
        if (token.kind == TOKEN_MARKER) {
            /* A file's name is copied too, beside each asm statement. */
            if (memchr(token.text, '\\', token.size) && memchr(token.text, '#', token.size))
                refuse(&screening, &token, "This #line is not allowed: it " HIDES_CODE ".");
        } else if (token.punctuation == '#') {
            check_directive(&screening, &token);
        } else {
            if (token.kind == TOKEN_WORD)
                check_word(&screening, &token);
            track_brackets(&screening, &token);
            screening.recent[1] = screening.recent[0];
            screening.recent[0] = token;
        }
    }
    return screening.breach;
}
