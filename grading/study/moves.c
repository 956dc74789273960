#include "study/moves.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define TASK_LETTERS "ABCDEFabcdef"

enum {
    MAX_DEPTH = 16,
};

/* Case is free, so a capital starts the next move only after a word in small letters. */
static size_t choice_size(const char *text)
{
    const bool small = islower((unsigned char)*text);
    size_t size = 0;
    while (small ? islower((unsigned char)text[size]) : isalpha((unsigned char)text[size]))
        size++;
    return size + strspn(text + size, "+-");
}

/* The runner judges what the choices mean; this only finds where a move ends. */
static size_t move_size(const char *text)
{
    size_t size = text[0] && strchr(TASK_LETTERS, text[0]) ? 1 : 0;
    while (size > 0 && text[size] == ':') {
        size += 1 + choice_size(text + size + 1);
        if (text[size] == '=')
            size += 1 + (isdigit((unsigned char)text[size + 1])
                             ? 1
                             : strspn(text + size + 1, TASK_LETTERS));
    }
    return size;
}

/* Reads the count, if any, that follows the moves from `start` on, and repeats them. */
static bool repeat(const char **text, struct strings *moves, size_t start, size_t *loop)
{
    const size_t length = moves->count - start;
    unsigned long times = 1;
    if (**text == '*') {
        ++*text;
        times = 2;
        *loop = length;
    } else if (isdigit((unsigned char)**text)) {
        char *end = NULL;
        times = strtoul(*text, &end, 10);
        *text = end;
    }
    if (length == 0 || times == 0 || times > MAX_MOVES || start + length * times > MAX_MOVES)
        return false;
    for (size_t i = 0; i < length * (times - 1); i++)
        strings_add(moves, moves->items[start + i]);
    return true;
}

bool moves_expand(const char *schedule, struct strings *moves, size_t *loop)
{
    size_t starts[MAX_DEPTH];
    size_t depth = 0;

    *loop = 0;
    for (const char *at = schedule; *(at += strspn(at, ", \t\r\n"));) {
        const size_t size = move_size(at);
        size_t start = moves->count;
        if (*loop > 0)
            return false;
        if (*at == '(' && depth < MAX_DEPTH) {
            starts[depth++] = start;
            at++;
            continue;
        }
        if (*at == ')' && depth > 0) {
            start = starts[--depth];
            at++;
        } else if (size > 0) {
            strings_addf(moves, "%c%.*s", toupper((unsigned char)*at), (int)size - 1, at + 1);
            at += size;
        }
        if (!repeat(&at, moves, start, loop))
            return false;
    }
    return depth == 0;
}

/* How often the first `length` moves stand in a row at the start. */
static size_t count_repeats(char *const *moves, size_t count, size_t length)
{
    size_t same = length;
    while (same < count && text_equal(moves[same], moves[same - length]))
        same++;
    return same / length;
}

/* A group of one task's moves, as the "C C" that ends "B2 C2 B2 C2", yields to a longer one. */
size_t moves_period(char *const *moves, size_t count)
{
    size_t fallback = 0;
    for (size_t length = 1; 2 * length <= count; length++) {
        char *const *tail = moves + count - 2 * length;
        if (count_repeats(tail, 2 * length, length) < 2)
            continue;
        if (count_repeats(tail, length, 1) < length)
            return length;
        fallback = 1;
    }
    return fallback;
}

static void append_runs(struct strings *words, char *const *moves, size_t count)
{
    for (size_t at = 0, times = 0; at < count; at += times) {
        times = moves[at][1] ? 1 : count_repeats(moves + at, count - at, 1);
        if (times > 1)
            strings_addf(words, "%s%zu", moves[at], times);
        else
            strings_add(words, moves[at]);
    }
}

static char *group_text(char *const *moves, size_t count)
{
    OWNED_STRINGS struct strings words = {0};
    append_runs(&words, moves, count);
    OWNED char *inside = strings_join(&words, " ");
    return text_format("(%s)", inside);
}

/* The length of the group at the start that is worth brackets and covers the most moves, or 0. */
static size_t best_group(char *const *moves, size_t count)
{
    size_t best = 0;
    size_t covered = count_repeats(moves, count, 1);
    for (size_t length = 2; 2 * length <= count; length++) {
        const size_t times = count_repeats(moves, count, length);
        if (times > 1 && times * length > covered && times * length > 4) {
            best = length;
            covered = times * length;
        }
    }
    return best;
}

static void append_groups(struct strings *words, char *const *moves, size_t count)
{
    while (count > 0) {
        const size_t length = best_group(moves, count);
        const size_t times = count_repeats(moves, count, length ? length : 1);
        const size_t used = length ? length * times : times;
        if (length) {
            OWNED char *group = group_text(moves, length);
            strings_addf(words, "%s%zu", group, times);
        } else {
            append_runs(words, moves, used);
        }
        moves += used;
        count -= used;
    }
}

char *moves_compact(char *const *moves, size_t count, size_t loop)
{
    OWNED_STRINGS struct strings words = {0};
    size_t before = count - loop;
    while (loop > 0 && before >= loop && count_repeats(moves + before - loop, 2 * loop, loop) == 2)
        before -= loop;

    append_groups(&words, moves, before);
    if (loop > 0) {
        OWNED char *group = group_text(moves + count - loop, loop);
        strings_addf(&words, "%s*", group);
    }
    return strings_join(&words, " ");
}
