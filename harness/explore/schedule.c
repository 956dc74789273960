#include "explore/schedule.h"

#include "core/trace.h"
#include "explore/world.h"

#include <string.h>

enum {
    LONGEST_GROUP = 8,
    FEWEST_GROUP_TIMES = 3,
};

const char *const choice_names[CHOICE_COUNT] = {
    [CHOICE_NONE] = "",
    [CHOICE_WEAK] = "weak",
    [CHOICE_LINGER] = "linger",
    [CHOICE_STALE] = "stale",
    [CHOICE_BEHIND] = "behind",
    [CHOICE_DEFER] = "defer",
    [CHOICE_SPURIOUS] = "spurious",
    [CHOICE_EINTR] = "eintr",
    [CHOICE_TIMEOUT] = "timeout",
    [CHOICE_LATE] = "late",
    [CHOICE_CLOCK_FORWARD] = "clock+",
    [CHOICE_CLOCK_BACK] = "clock-",
    [CHOICE_DIE] = "die",
};

void schedule_append(struct schedule *schedule, struct move move)
{
    RESERVE_ONE(schedule->moves, schedule->count, schedule->capacity);
    schedule->moves[schedule->count++] = move;
}

void schedule_clear(struct schedule *schedule)
{
    schedule->count = schedule->loop_length = 0;
}

void schedule_copy(struct schedule *to, const struct schedule *from)
{
    schedule_clear(to);
    for (uint32_t index = 0; index < from->count; index++)
        schedule_append(to, from->moves[index]);
    to->loop_length = from->loop_length;
}

void schedule_reverse(struct schedule *schedule, uint32_t start)
{
    for (uint32_t end = schedule->count; start + 1 < end; start++, end--) {
        const struct move first = schedule->moves[start];
        schedule->moves[start] = schedule->moves[end - 1];
        schedule->moves[end - 1] = first;
    }
}

void schedule_append_loop(struct schedule *schedule, const struct move *moves, uint32_t length)
{
    for (uint32_t index = 0; index < length; index++)
        schedule_append(schedule, moves[index]);
    schedule->loop_length = length;
}

void schedule_free(struct schedule *schedule)
{
    explorer_free(schedule->moves);
    *schedule = (struct schedule){0};
}

static void format_set(const char *name, uint32_t members, char *text, size_t size)
{
    if (members != 0)
        text_append(text, size, ":%s=", name);
    FOR_EACH_TASK (task, members)
        text_append(text, size, "%s", task_name_of(task));
}

void move_format(struct move move, char *text, size_t size)
{
    text_append(text, size, "%s", task_name_of(move.task));
    if (move.choice != CHOICE_NONE)
        text_append(text, size, ":%s", choice_names[move.choice]);
    if (!move_has_slot(move))
        format_set("wakes", move.woken, text, size);
    else if (move.slot != 0)
        text_append(text, size, "=%d", move.slot + 1);
    format_set("moves", move.moved, text, size);
}

static uint32_t times_repeated(const struct move *moves, uint32_t length, uint32_t count)
{
    uint32_t matching = length;
    while (matching < count && moves_equal(moves[matching], moves[matching - length]))
        matching++;
    return matching / length;
}

static void separate(char *text, size_t size)
{
    const size_t length = strlen(text);
    if (length != 0 && text[length - 1] != '(')
        text_append(text, size, " ");
}

/* Formats one token, and returns how many moves it stands for. */
static uint32_t format_run(const struct move *moves, uint32_t count, char *text, size_t size)
{
    const bool is_plain = moves_equal(moves[0], (struct move){.task = moves[0].task});
    const uint32_t times = is_plain ? times_repeated(moves, 1, count) : 1;
    separate(text, size);
    move_format(moves[0], text, size);
    if (times > 1)
        text_append(text, size, "%u", times);
    return times;
}

static void format_group(const struct move *moves, uint32_t length, char *text, size_t size)
{
    separate(text, size);
    text_append(text, size, "(");
    for (uint32_t next = 0; next < length;)
        next += format_run(moves + next, length - next, text, size);
    text_append(text, size, ")");
}

static uint32_t format_next(const struct move *moves, uint32_t count, char *text, size_t size)
{
    const uint32_t alike = times_repeated(moves, 1, count < LONGEST_GROUP ? count : LONGEST_GROUP);
    for (uint32_t length = alike + 1; length <= LONGEST_GROUP; length++) {
        const uint32_t times = times_repeated(moves, length, count);
        if (times >= FEWEST_GROUP_TIMES) {
            format_group(moves, length, text, size);
            text_append(text, size, "%u", times);
            return times * length;
        }
    }
    return format_run(moves, count, text, size);
}

bool schedule_format(const struct schedule *schedule, char *text, size_t size)
{
    const uint32_t once = schedule->count - schedule->loop_length;
    text[0] = '\0';
    for (uint32_t next = 0; next < once && strlen(text) + 1 < size;)
        next += format_next(schedule->moves + next, once - next, text, size);
    if (schedule->loop_length != 0) {
        format_group(schedule->moves + once, schedule->loop_length, text, size);
        text_append(text, size, "*");
    }
    return strlen(text) + 1 < size;
}
