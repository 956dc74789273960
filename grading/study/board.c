#include "study/board.h"

#include "study/moves.h"

#include <string.h>

enum {
    MOST_CONTEXT = 8,     /* lines of source on each side of a task's line */
    PIPE_CONTEXT = 1,     /* the same, where the height is not limited */
    ROWS_PER_CONTEXT = 2, /* the trace and the source grow together */
    LEAST_ROWS = 2,
    MOST_ROWS = 40,
};

struct layout {
    size_t rows;
    size_t context;
};

/* One line, cut to the page's width. Tabs would make that unknown. */
static void PRINTF_LIKE(3)
    draw_line(const struct page *page, enum style style, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    OWNED char *line = text_vformat(format, arguments);
    va_end(arguments);
    for (char *tab = line; (tab = strchr(tab, '\t'));)
        *tab = ' ';
    page_print(page, style, "%.*s", (int)text_prefix_size(line, page->width), line);
    fputc('\n', page->out);
}

static void draw_heading(const struct page *page, const struct game *game)
{
    const struct puzzle *puzzle = game->puzzle;
    draw_line(page, STYLE_BOLD, "%s, scenario %td of %zu: %s", game->lab->name,
              puzzle - game->puzzles + 1, game->puzzle_count, puzzle->title);
    if (puzzle->goal)
        draw_line(page, STYLE_NOTICE, "You are the scheduler. Your goal: %s.", puzzle->goal);
    else if (puzzle->made == 0)
        draw_line(page, STYLE_PLAIN, "You are the scheduler. Can you make it go wrong?");
}

static void draw_trace(const struct page *page, const json_t *view, size_t rows)
{
    const json_t *trace = json_object_get(view, "trace");
    const size_t count = json_array_size(trace);
    const size_t first = count > rows ? count - rows : 0;
    if (count == 0)
        return;

    json_t *tail = json_pack("{s:O}", "tasks", json_object_get(view, "tasks"));
    for (size_t i = first; i < count; i++)
        tree_append(tail, "trace", json_incref(json_array_get(trace, i)));
    fputc('\n', page->out);
    page_trace(page, tail);
    json_decref(tail);
}

/* Where the task's next step lies, or else where it rests. 0 if that is not in the source. */
static size_t task_line(const struct game *game, const json_t *task)
{
    const json_t *move = game_task_move(game, tree_text(task, "name"));
    const int line = tree_integer(tree_integer(move, "line") ? move : task, "line");
    return line > 0 ? (size_t)line : 0;
}

/* The names of the tasks that stand within `distance` of a line. */
static char *tasks_near(const struct game *game, size_t line, size_t distance)
{
    const json_t *tasks = json_object_get(game->view, "tasks");
    char *names = text_copy("");
    for (size_t i = 0; i < json_array_size(tasks); i++) {
        const size_t at = task_line(game, json_array_get(tasks, i));
        if (at > 0 && at + distance >= line && at <= line + distance)
            text_extend(&names, "%s", tree_text(json_array_get(tasks, i), "name"));
    }
    return names;
}

static void draw_source(const struct page *page, const struct game *game, size_t context)
{
    size_t last = 0;
    for (size_t line = 1; line <= game->lines.count; line++) {
        OWNED char *near = tasks_near(game, line, context);
        OWNED char *here = tasks_near(game, line, 0);
        if (*near == '\0')
            continue;
        if (last == 0 || (context > 0 && line > last + 1))
            fputs(last ? "        ...\n" : "\n", page->out);
        draw_line(page, *here ? STYLE_BOLD : STYLE_DIM, "%5s%c %4zu  %s", here, *here ? '>' : ' ',
                  line, game->lines.items[line - 1]);
        last = line;
    }
}

static void draw_memory(const struct page *page, const json_t *view)
{
    const json_t *words = json_object_get(view, "words");
    const json_t *tasks = json_object_get(view, "tasks");
    OWNED char *values = NULL;
    OWNED char *queue = NULL;
    for (size_t i = 0; i < json_array_size(words); i++) {
        const json_t *word = json_array_get(words, i);
        text_extend(&values, "%s%s = %s", i ? ", " : "", tree_text(word, "place"),
                    tree_text(word, "value"));
    }
    for (size_t i = 0; i < json_array_size(tasks); i++) {
        const json_t *task = json_array_get(tasks, i);
        if (tree_text_is(task, "state", "asleep") && *tree_text(task, "place"))
            text_extend(&queue, "%s%s on %s", queue ? ", " : "", tree_text(task, "name"),
                        tree_text(task, "place"));
    }
    fputc('\n', page->out);
    if (values)
        page_paragraph(page, STYLE_NOTICE, 0, "Memory: %s", values);
    page_paragraph(page, STYLE_NOTICE, 0, "Kernel's queue: %s", queue ? queue : "empty");
}

static char *describe_move(const json_t *move)
{
    const char *note = tree_text(move, "note");
    const int line = tree_integer(move, "line");
    char *text = line > 0 ? text_format(":%d ", line) : text_copy("");
    text_extend(&text, "%s%s%s", tree_text(move, "action"), *note ? "; " : "", note);
    return text;
}

static const char *describe_rest(const json_t *task)
{
    static const char *const words[][2] = {
        {"awaiting", "is held by the test until others have moved"},
        {"asleep", "is asleep"},
        {"spinning", "spins until something changes"},
        {"done", "has finished"},
        {"dead", "was killed"},
    };
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (tree_text_is(task, "state", words[i][0]))
            return words[i][1];
    return "cannot move";
}

static void draw_moves(const struct page *page, const struct game *game)
{
    const json_t *tasks = json_object_get(game->view, "tasks");
    for (size_t i = 0; i < json_array_size(tasks); i++) {
        const char *name = tree_text(json_array_get(tasks, i), "name");
        const json_t *move = game_task_move(game, name);
        OWNED char *text = describe_move(move);
        if (move)
            draw_line(page, STYLE_PLAIN, "  [%s] %s", name, text);
        else
            draw_line(page, STYLE_DIM, "   %s  %s", name, describe_rest(json_array_get(tasks, i)));
    }
    const json_t *move = NULL;
    for (size_t number = 1; (move = game_numbered_move(game, number)); number++) {
        OWNED char *text = describe_move(move);
        draw_line(page, STYLE_PLAIN, "  [%zu] %s  %s", number, tree_text(move, "token"), text);
    }
}

static void draw_ending(const struct page *page, const struct game *game, const json_t *finding)
{
    const char *goal = game->puzzle->goal;
    const bool reached = goal && tree_text_is(finding, "kind", goal);
    page_paragraph(page, reached ? STYLE_GOOD : STYLE_BAD, 0, "%s: %s", tree_text(finding, "kind"),
                   tree_text(finding, "message"));
    if (reached)
        page_paragraph(page, STYLE_GOOD, 0, "That is the goal. Save it with s.");
    else if (goal)
        page_paragraph(page, STYLE_PLAIN, 0, "But the goal is %s. Undo and try again.", goal);
    else
        page_paragraph(page, STYLE_PLAIN, 0, "You broke it. %s", tree_text(finding, "question"));
}

static void draw_schedule(const struct page *page, const struct game *game, bool over)
{
    const struct puzzle *puzzle = game->puzzle;
    const size_t period = over ? 0 : moves_period(puzzle->moves.items, puzzle->made);
    OWNED char *schedule = game_schedule(game);
    fputc('\n', page->out);
    page_paragraph(page, STYLE_BOLD, 0, "Schedule: %s", *schedule ? schedule : "(no move yet)");
    if (!over && puzzle->made < puzzle->moves.count) {
        OWNED char *ahead = moves_compact(puzzle->moves.items + puzzle->made,
                                          puzzle->moves.count - puzzle->made, 0);
        draw_line(page, STYLE_PLAIN, "Space follows: %s", ahead);
    } else if (!over && puzzle->last_loop > 0) {
        draw_line(page, STYLE_PLAIN, "Space follows: the same again, for ever");
    } else if (period > 1) {
        draw_line(page, STYLE_PLAIN, "Your last %zu moves repeat. Press l to loop them for ever.",
                  period);
    }
}

static void draw(const struct page *page, const struct game *game, struct layout layout)
{
    const json_t *finding = json_object_get(game->view, "finding");
    const bool stuck = json_array_size(json_object_get(game->view, "moves")) == 0;
    draw_heading(page, game);
    draw_trace(page, game->view, layout.rows);
    draw_source(page, game, layout.context);
    draw_memory(page, game->view);
    if (finding)
        draw_ending(page, game, finding);
    else if (stuck)
        page_paragraph(page, STYLE_GOOD, 0, "The run is over, and nothing went wrong.");
    else
        draw_moves(page, game);
    draw_schedule(page, game, finding || stuck);
}

static size_t measure(const struct page *page, const struct game *game, struct layout layout,
                      const char *footer)
{
    OWNED char *text = NULL;
    size_t size = 0;
    struct page trial = *page;
    trial.out = text_stream(&text, &size);
    draw(&trial, game, layout);
    fputs(footer, trial.out);
    fclose(trial.out);

    OWNED_STRINGS struct strings lines = {0};
    size_t height = 0;
    strings_add_lines(&lines, text);
    for (size_t i = 0; i < lines.count; i++)
        height +=
            strchr(lines.items[i], '\033') ? 1 : 1 + text_width(lines.items[i]) / (page->width + 1);
    return height;
}

static struct layout fit(const struct page *page, const struct game *game, size_t height,
                         const char *footer)
{
    struct layout best = {0, 0};
    if (height == SIZE_MAX)
        return (struct layout){MOST_ROWS, PIPE_CONTEXT};
    for (size_t rows = LEAST_ROWS; rows <= MOST_ROWS; rows++) {
        const size_t context = (rows - LEAST_ROWS) / ROWS_PER_CONTEXT;
        struct layout larger = {rows, context < MOST_CONTEXT ? context : MOST_CONTEXT};
        if (measure(page, game, larger, footer) >= height)
            larger.context = best.context;
        if (measure(page, game, larger, footer) >= height)
            break;
        best = larger;
    }
    return best;
}

void board_draw(const struct page *page, const struct game *game, size_t height, const char *footer)
{
    draw(page, game, fit(page, game, height, footer));
    page_print(page, STYLE_PLAIN, "%s", footer);
}
