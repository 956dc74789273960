#include "confine/tokens.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_RAW_DELIMITER = 16
};

bool token_is(const struct token *token, const char *text)
{
    return token->size == strlen(text) && strncmp(token->text, text, token->size) == 0;
}

static bool is_word_byte(char byte)
{
    return isalnum((unsigned char)byte) || byte == '_' || byte == '$' || byte == '\\' ||
           !isascii(byte);
}

static void read_quoted(struct token_reader *reader, struct token *token)
{
    const char quote = *reader->at;
    const char *end = token->text = reader->at + 1;

    while (*end && *end != quote && *end != '\n')
        end += end[0] == '\\' && end[1] && end[1] != '\n' ? 2 : 1;
    token->size = (size_t)(end - token->text);
    reader->at = end + (*end == quote);
}

static void read_raw_string(struct token_reader *reader, struct token *token)
{
    const char *delimiter = reader->at + 1;
    size_t size = 0;
    while (size < LONGEST_RAW_DELIMITER && delimiter[size] && delimiter[size] != '(')
        size++;

    const char *end = delimiter + size;
    for (; *end; end++) {
        if (*end == ')' && strncmp(end + 1, delimiter, size) == 0 && end[size + 1] == '"') {
            end += size + 2;
            break;
        }
        reader->line += *end == '\n';
    }
    token->kind = TOKEN_RAW_STRING;
    reader->at = end;
}

/* A number goes on through dots and an exponent's sign, so the R in 1.R starts no raw string. */
static bool continues_number(const char *at)
{
    return *at == '.' || ((*at == '+' || *at == '-') && strchr("eEpP", at[-1]));
}

static void read_word(struct token_reader *reader, struct token *token)
{
    const bool number = isdigit((unsigned char)*reader->at);

    while (is_word_byte(*reader->at) || (number && continues_number(reader->at)))
        reader->at++;
    token->kind = TOKEN_WORD;
    token->size = (size_t)(reader->at - token->text);
    if (*reader->at == '"' &&
        (token_is(token, "R") || token_is(token, "LR") || token_is(token, "uR") ||
         token_is(token, "UR") || token_is(token, "u8R")))
        read_raw_string(reader, token);
}

static bool read_marker(struct token_reader *reader, struct token *token)
{
    if (strncmp(reader->at, "# ", 2) != 0 || !isdigit((unsigned char)reader->at[2]))
        return false;
    char *name = NULL;
    const unsigned long line = strtoul(reader->at + 2, &name, 10);
    if (strncmp(name, " \"", 2) != 0)
        return false;

    token->kind = TOKEN_MARKER;
    token->line = reader->in_main_file ? reader->line : reader->main_line;
    reader->main_line = token->line;
    reader->at = name + 1;
    read_quoted(reader, token);
    token->enters = strncmp(reader->at, " 1", 2) == 0;
    token->leaves = strncmp(reader->at, " 2", 2) == 0;
    if (!reader->main_file.text)
        reader->main_file = *token;
    reader->in_main_file = token->size == reader->main_file.size &&
                           memcmp(token->text, reader->main_file.text, token->size) == 0;
    reader->line = (unsigned)line - 1;
    return true;
}

static void read_punctuation(struct token_reader *reader, struct token *token)
{
    token->punctuation = *reader->at;
    if (strncmp(reader->at, "<:", 2) == 0 || strncmp(reader->at, ":>", 2) == 0) {
        token->punctuation = *reader->at == '<' ? '[' : ']';
        reader->at++;
    }
    reader->at++;
}

struct token token_next(struct token_reader *reader)
{
    for (; isspace((unsigned char)*reader->at); reader->at++) {
        reader->line += *reader->at == '\n';
        reader->mid_line = *reader->at != '\n';
    }
    struct token token = {
        .kind = *reader->at ? TOKEN_OTHER : TOKEN_END,
        .text = reader->at,
        .line = reader->in_main_file ? reader->line : 0,
    };
    const bool starts_line = !reader->mid_line;

    reader->mid_line = true;
    if (token.kind == TOKEN_END || (starts_line && read_marker(reader, &token)))
        return token;
    if (*reader->at == '"' || *reader->at == '\'') {
        token.kind = *reader->at == '"' ? TOKEN_STRING : TOKEN_OTHER;
        read_quoted(reader, &token);
    } else if (is_word_byte(*reader->at)) {
        read_word(reader, &token);
    } else {
        read_punctuation(reader, &token);
    }
    return token;
}
