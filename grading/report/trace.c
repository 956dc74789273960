/*
 * A trace as a table: a lane for each task, and the memory that each step touched on the right.
 * Only one task acts in a row, so its text may run on over the lanes to its right. That is how six
 * tasks fit in 80 columns.
 */
#include "report/page.h"

#include <string.h>

enum {
    GAP = 2,
    NARROWEST_LANE = 4,
    WIDEST_LANE = 26,
    WIDEST_UNWRAPPED = 30, /* the last lane gets at least this much, if it needs it */
    WIDEST_VALUE = 22,
};

struct table {
    const struct page *page;
    const json_t *tasks;
    const json_t *rows;
    size_t first_row;
    const char *only_place; /* if all values are of one place, it heads their column */
    size_t left;            /* where the first lane starts */
    size_t lane;            /* the width of each */
    size_t values;          /* where their column starts */
};

static size_t at_most(size_t value, size_t most)
{
    return value < most ? value : most;
}

static size_t at_least(size_t value, size_t least)
{
    return value > least ? value : least;
}

static const char *lane_name(const struct table *table, size_t lane)
{
    return tree_text(json_array_get(table->tasks, lane), "name");
}

/* Setup and finish have no lane of their own. */
static bool find_lane(const struct table *table, const json_t *row, size_t *lane)
{
    for (*lane = 0; *lane < json_array_size(table->tasks); ++*lane)
        if (tree_text_is(row, "task", lane_name(table, *lane)))
            return true;
    *lane = 0;
    return false;
}

static char *action_of(const struct table *table, const json_t *row)
{
    size_t lane = 0;
    const char *action = tree_text(row, "action");
    const char *note = tree_text(row, "note");
    char *text = text_copy("");
    if (!find_lane(table, row, &lane))
        text_extend(&text, "(%s) ", tree_text(row, "task"));
    if (tree_integer(row, "line") > 0)
        text_extend(&text, ":%d ", tree_integer(row, "line"));
    text_extend(&text, "%s%s%s", action, *action && *note ? "; " : "", note);
    return text;
}

static bool has_value(const json_t *row)
{
    return *tree_text(row, "before") || *tree_text(row, "after");
}

static char *value_of(const struct table *table, const json_t *row)
{
    const char *before = tree_text(row, "before");
    const char *after = tree_text(row, "after");
    const char *place = tree_text(row, "place");
    const bool named = *place && !(table->only_place && text_equal(place, table->only_place));
    char *text = text_format("%s%s", named ? place : "", named && has_value(row) ? " " : "");
    if (*before && *after && !text_equal(before, after))
        text_extend(&text, "%s -> %s", before, after);
    else
        text_extend(&text, "%s", *after ? after : before);
    return text;
}

static const char *find_only_place(const struct table *table)
{
    const char *place = NULL;
    for (size_t i = table->first_row; i < json_array_size(table->rows); i++) {
        const json_t *row = json_array_get(table->rows, i);
        if (!has_value(row))
            continue;
        if (place && !tree_text_is(row, "place", place))
            return NULL;
        place = tree_text(row, "place");
    }
    return place;
}

static void lay_out(struct table *table)
{
    const size_t count = json_array_size(table->rows);
    const size_t lanes = at_least(json_array_size(table->tasks), 1);
    OWNED char *last =
        text_format("%d", tree_integer(json_array_get(table->rows, count - 1), "step"));
    table->only_place = find_only_place(table);
    table->left = at_least(strlen(last), 2) + 2 * (size_t)GAP;

    size_t action_width = 0;
    size_t value_width = text_width(table->only_place ? table->only_place : "memory");
    for (size_t i = table->first_row; i < count; i++) {
        OWNED char *action = action_of(table, json_array_get(table->rows, i));
        OWNED char *value = value_of(table, json_array_get(table->rows, i));
        action_width = at_least(action_width, text_width(action));
        value_width = at_least(value_width, text_width(value));
    }
    const size_t room = table->page->width - table->left - at_most(value_width, WIDEST_VALUE);
    const size_t last_lane = at_most(at_most(action_width, WIDEST_UNWRAPPED) + GAP, room);
    const size_t share = lanes > 1 ? (room - last_lane) / (lanes - 1) : 0;
    table->lane =
        at_least(at_most(share, at_most(action_width + GAP, WIDEST_LANE)), NARROWEST_LANE);
    table->values = table->left + at_most(room, (lanes - 1) * table->lane + action_width + GAP);
}

/* Prints text that starts at a column, and returns the column where it ends. */
static size_t put(const struct table *table, size_t column, size_t start, enum style style,
                  const char *text)
{
    start = at_least(start, column);
    fprintf(table->page->out, "%*s", (int)(start - column), "");
    page_print(table->page, style, "%s", text);
    return start + text_width(text);
}

static size_t lane_start(const struct table *table, size_t lane)
{
    return table->left + lane * table->lane;
}

static void print_heading(const struct table *table)
{
    size_t column = 0;
    for (size_t lane = 0; lane < json_array_size(table->tasks); lane++)
        column = put(table, column, lane_start(table, lane), STYLE_BOLD, lane_name(table, lane));
    const char *heading = table->only_place ? table->only_place : "memory";
    const size_t fitting = table->page->width - at_most(text_width(heading), table->page->width);
    put(table, column + 1, at_most(table->values, fitting) + 1, STYLE_BOLD, heading);
    fputc('\n', table->page->out);
}

static void print_line(const struct table *table, const json_t *row, const char *step,
                       const char *action, const char *value)
{
    OWNED_STRINGS struct strings sleepers = {0};
    size_t acting = 0;
    tree_texts(row, "asleep", &sleepers);
    find_lane(table, row, &acting);
    size_t column = put(table, 0, table->left - GAP - strlen(step), STYLE_DIM, step);
    for (size_t lane = 0; lane < at_least(json_array_size(table->tasks), 1); lane++) {
        const size_t start = lane_start(table, lane);
        const bool asleep = strings_contain(&sleepers, lane_name(table, lane));
        if (lane == acting && *action)
            column = put(table, column, start, STYLE_PLAIN, action);
        else if (start >= column + GAP)
            column =
                put(table, column, start, asleep ? STYLE_NOTICE : STYLE_DIM, asleep ? "z" : ".");
    }
    if (*value)
        put(table, column, at_least(table->values, column + 1), STYLE_PLAIN, value);
    fputc('\n', table->page->out);
}

static void print_repeat(const struct table *table, size_t index)
{
    const json_t *row = json_array_get(table->rows, index);
    const json_t *repeat = json_object_get(row, "repeat");
    const int rows = tree_integer(repeat, "rows");
    const int times = tree_integer(repeat, "times");
    if (repeat == NULL)
        return;
    OWNED char *which = rows == 1 ? text_copy("step runs") : text_format("%d steps run", rows);
    OWNED char *often = times ? text_format("%d times in all", times) : text_copy("for ever");
    page_paragraph(table->page, STYLE_NOTICE, table->left, "^ the last %s %s", which, often);
}

static void print_row(const struct table *table, size_t index)
{
    const json_t *row = json_array_get(table->rows, index);
    OWNED char *step = text_format("%d", tree_integer(row, "step"));
    OWNED char *action = action_of(table, row);
    OWNED char *value = value_of(table, row);
    OWNED_STRINGS struct strings actions = {0};
    OWNED_STRINGS struct strings values = {0};
    size_t lane = 0;
    find_lane(table, row, &lane);
    const size_t start = at_most(lane_start(table, lane), table->values - GAP - 1);
    page_wrap(action, table->values - GAP - start, &actions);
    page_wrap(value, table->page->width - table->values, &values);
    if (strlen(step) + GAP > table->left)
        step[table->left - GAP] = '\0';
    for (size_t i = 0; i == 0 || i < actions.count || i < values.count; i++)
        print_line(table, row, i ? "" : step, i < actions.count ? actions.items[i] : "",
                   i < values.count ? values.items[i] : "");
    print_repeat(table, index);
}

void page_trace(const struct page *page, const json_t *execution)
{
    struct table table = {
        .page = page,
        .tasks = json_object_get(execution, "tasks"),
        .rows = json_object_get(execution, "trace"),
    };
    const size_t count = json_array_size(table.rows);
    if (count == 0)
        return;
    if (page->max_steps > 0 && count > page->max_steps)
        table.first_row = count - page->max_steps;
    lay_out(&table);
    print_heading(&table);
    if (table.first_row > 0)
        page_paragraph(page, STYLE_DIM, table.left, "(the replay shows the earlier steps)");
    else if (tree_integer(execution, "steps_omitted") > 0)
        page_paragraph(page, STYLE_DIM, table.left, "(%d earlier steps are left out)",
                       tree_integer(execution, "steps_omitted"));
    for (size_t i = table.first_row; i < count; i++)
        print_row(&table, i);
}
