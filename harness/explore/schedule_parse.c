/* Reads a schedule. Letters may be in either case, and commas count as spaces. */
#include "core/trace.h"
#include "explore/schedule.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum {
    DEEPEST_GROUP = 8,
};

struct parser {
    const char *next;
    const char *problem; /* the first one met */
    struct schedule *schedule;
    uint32_t group_starts[DEEPEST_GROUP];
    uint32_t depth;
};

static void complain(struct parser *parser, const char *problem)
{
    if (parser->problem == NULL)
        parser->problem = problem;
}

static bool accept(struct parser *parser, const char *word)
{
    const bool found = strncasecmp(parser->next, word, strlen(word)) == 0;
    parser->next += found ? strlen(word) : 0;
    return found;
}

static int next_task(const struct parser *parser)
{
    const int task = toupper((unsigned char)*parser->next) - 'A';
    return task >= 0 && task < SCENARIO_MAX_TASKS ? task : -1;
}

/* 1 if there is none. */
static uint32_t parse_number(struct parser *parser)
{
    if (!isdigit((unsigned char)*parser->next))
        return 1;
    uint32_t number = 0;
    for (; isdigit((unsigned char)*parser->next); parser->next++) {
        if (number <= SCHEDULE_MAX_MOVES)
            number = number * 10 + (uint32_t)(*parser->next - '0');
    }
    if (number == 0)
        complain(parser, "counts start at 1");
    return number;
}

static uint8_t parse_tasks(struct parser *parser)
{
    uint32_t members = 0;
    for (; next_task(parser) >= 0; parser->next++)
        members |= 1U << next_task(parser);
    if (members == 0)
        complain(parser, "the letters of tasks must follow the '='");
    return (uint8_t)members;
}

static void parse_choice(struct parser *parser, struct move *move)
{
    if (!move_has_slot(*move) && accept(parser, "wakes=")) {
        move->woken = parse_tasks(parser);
        return;
    }
    if (!move_has_slot(*move) && accept(parser, "moves=")) {
        move->moved = parse_tasks(parser);
        return;
    }
    const bool is_first = moves_equal(*move, (struct move){.task = move->task});
    for (uint32_t choice = CHOICE_NONE + 1; is_first && choice < CHOICE_COUNT; choice++) {
        if (!accept(parser, choice_names[choice]))
            continue;
        move->choice = (uint8_t)choice;
        const uint32_t number =
            move_has_slot(*move) && accept(parser, "=") ? parse_number(parser) : 1;
        if (number > SCENARIO_MAX_STALE)
            complain(parser, "at most three values linger");
        move->slot = (uint8_t)(number - 1);
        return;
    }
    complain(parser, "after ':' comes one of spurious, eintr, timeout, late, weak, linger, stale, "
                     "behind, defer, die, clock+, clock-, wakes=X or moves=X");
}

static void repeat_from(struct parser *parser, uint32_t start, uint32_t times)
{
    struct schedule *schedule = parser->schedule;
    const uint64_t end = start + (uint64_t)(schedule->count - start) * times;
    if (end > SCHEDULE_MAX_MOVES)
        complain(parser, "it has over a million steps");
    for (uint32_t source = start; parser->problem == NULL && schedule->count < end; source++)
        schedule_append(schedule, schedule->moves[source]);
}

static void parse_repeat(struct parser *parser, uint32_t start)
{
    if (!accept(parser, "*"))
        repeat_from(parser, start, parse_number(parser));
    else if (parser->depth != 0)
        complain(parser, "a '*' cannot stand inside brackets");
    else
        parser->schedule->loop_length = parser->schedule->count - start;
}

static void parse_move(struct parser *parser)
{
    struct move move = {.task = (uint8_t)next_task(parser)};
    parser->next++;
    while (parser->problem == NULL && accept(parser, ":"))
        parse_choice(parser, &move);
    schedule_append(parser->schedule, move);
    parse_repeat(parser, parser->schedule->count - 1);
}

static void close_group(struct parser *parser)
{
    if (parser->depth == 0)
        complain(parser, "this ')' has no '('");
    else if (parser->group_starts[--parser->depth] == parser->schedule->count)
        complain(parser, "the brackets are empty");
    else
        parse_repeat(parser, parser->group_starts[parser->depth]);
}

static void parse_item(struct parser *parser)
{
    if (isspace((unsigned char)*parser->next) || *parser->next == ',')
        parser->next++;
    else if (parser->schedule->loop_length != 0)
        complain(parser, "nothing can follow a '*', which repeats for ever");
    else if (next_task(parser) >= 0)
        parse_move(parser);
    else if (accept(parser, ")"))
        close_group(parser);
    else if (*parser->next != '(')
        complain(parser, "a step is a task's letter, from A to F");
    else if (parser->depth == DEEPEST_GROUP)
        complain(parser, "the brackets nest too deeply");
    else if (accept(parser, "("))
        parser->group_starts[parser->depth++] = parser->schedule->count;
}

bool schedule_parse(struct schedule *schedule, const char *text, char *problem, size_t problem_size)
{
    struct parser parser = {.next = text, .schedule = schedule};
    const char *item = text;
    schedule_clear(schedule);
    while (parser.problem == NULL && *parser.next != '\0') {
        item = parser.next;
        parse_item(&parser);
    }
    if (parser.depth != 0)
        complain(&parser, "a '(' is never closed");
    problem[0] = '\0';
    if (parser.problem != NULL)
        text_append(problem, problem_size,
                    "The schedule cannot be read at character %td: %s. A schedule looks like \"A "
                    "B2 C:spurious (B2 C2)*\".",
                    item - text + 1, parser.problem);
    return parser.problem == NULL;
}
