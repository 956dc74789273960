#include "study/game.h"

#include "study/moves.h"

#include <stdlib.h>
#include <string.h>

bool game_refuse(struct game *game, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    free(game->refusal);
    game->refusal = text_vformat(format, arguments);
    va_end(arguments);
    return false;
}

static bool break_down(struct game *game, const char *cause)
{
    game->broken = true;
    return game_refuse(game, "%s", cause);
}

static json_t *run(const struct game *game, const struct puzzle *puzzle, const char *schedule,
                   bool view)
{
    return run_test(&(struct run_request){
        .course = game->request->course,
        .lab = game->lab,
        .compiled = &game->compiled,
        .test = puzzle->test->name,
        .engine = "explore",
        .scenario = puzzle->scenario,
        .schedule = schedule,
        .view = view,
    });
}

static json_t *replay(const struct game *game, const struct puzzle *puzzle, bool view)
{
    OWNED char *schedule = moves_compact(puzzle->moves.items, puzzle->made, puzzle->loop);
    return run(game, puzzle, schedule, view);
}

/* Says whether the puzzle fails. The first time, it queues the schedule that shows how. */
static bool search(const struct game *game, struct puzzle *puzzle)
{
    if (puzzle->searched)
        return puzzle->fails;
    json_t *record = run(game, puzzle, NULL, false);
    const json_t *finding = json_object_get(record, "finding");
    puzzle->searched = true;
    puzzle->fails = tree_integer(finding, "scenario_index") == (int)puzzle->scenario;
    if (puzzle->fails &&
        !moves_expand(tree_text(finding, "schedule"), &puzzle->moves, &puzzle->last_loop)) {
        strings_free(&puzzle->moves);
        puzzle->last_loop = 0;
    }
    json_decref(record);
    return puzzle->fails;
}

/* Makes `wanted` the state of `puzzle`, and that the current puzzle, if the runner accepts it. */
static bool arrive(struct game *game, struct puzzle *puzzle, struct puzzle wanted)
{
    json_t *record = replay(game, &wanted, true);
    json_t *view = json_object_get(record, "execution");
    const bool fits = view && json_object_get(record, "reason") == NULL;
    if (fits) {
        json_decref(game->view);
        game->view = json_incref(view);
        game->puzzle = puzzle;
        *puzzle = wanted;
    } else {
        game_refuse(game, "%s%s", tree_text(record, "reason"),
                    tree_text(json_object_get(record, "finding"), "message"));
    }
    json_decref(record);
    return fits;
}

static bool go_to(struct game *game, size_t made, size_t loop)
{
    struct puzzle wanted = *game->puzzle;
    wanted.made = made;
    wanted.loop = loop;
    if (loop > 0 && made == wanted.moves.count)
        wanted.last_loop = loop;
    return arrive(game, game->puzzle, wanted);
}

/* The lab's schedules are its symbols named so, in the order of the tests that replay them. */
static const char *next_schedule_symbol(const struct game *game)
{
    const struct strings *const lists[] = {&game->lab->symbols, &game->lab->optional};
    size_t taken = 0;
    for (size_t i = 0; i < game->puzzle_count; i++)
        taken += game->puzzles[i].goal != NULL;
    for (size_t list = 0; list < COUNT_OF(lists); list++)
        for (size_t i = 0; i < lists[list]->count; i++)
            if (strstr(lists[list]->items[i], "schedule") && taken-- == 0)
                return lists[list]->items[i];
    return NULL;
}

static void add_puzzles(struct game *game, const struct lab_test *test)
{
    json_t *record = replay(game, &(struct puzzle){.test = test, .scenario = 1}, true);
    const json_t *scenarios = json_object_get(record, "scenarios");

    for (size_t i = 0; i < json_array_size(scenarios); i++) {
        const json_t *scenario = json_array_get(scenarios, i);
        const char *goal = tree_text(scenario, "expects");
        if (tree_text_is(scenario, "engines", "stress"))
            continue;
        const struct puzzle puzzle = {
            .test = test,
            .scenario = (unsigned)tree_integer(scenario, "index"),
            .title = text_copy(tree_text(scenario, "title")),
            .goal = *goal ? text_copy(goal) : NULL,
            .symbol = *goal ? next_schedule_symbol(game) : NULL,
        };
        game->puzzles = reallocate(game->puzzles, game->puzzle_count + 1, sizeof puzzle);
        game->puzzles[game->puzzle_count++] = puzzle;
    }
    if (tree_text_is(record, "status", "error"))
        break_down(game, tree_text(record, "reason"));
    json_decref(record);
}

static bool visit(struct game *game, struct puzzle *puzzle)
{
    search(game, puzzle);
    return arrive(game, puzzle, *puzzle);
}

static bool build(struct game *game)
{
    const struct source *source = submission_source(game->submission, game->lab);
    if (game->lab->problem)
        return break_down(game, game->lab->problem);
    if (source->problem)
        return game_refuse(game, "%s", source->problem);
    if (source->note)
        return game_refuse(game, "%s", source->note);
    if (source->text == NULL)
        return game_refuse(game, "There is no %s.c to step through.", game->lab->name);

    strings_add_lines(&game->lines, source->text);
    game->compiled = compile_solution(&(struct compile_request){
        .course = game->request->course, .lab = game->lab, .text = source->text});
    if (game->compiled.status == COMPILE_ERROR)
        return break_down(game, game->compiled.message);
    if (game->compiled.status == COMPILE_NOT_STARTED)
        return game_refuse(game,
                           "%s is still the stub. Write its functions, then step through them.",
                           source->shown);
    return game->compiled.status == COMPILE_OK || game_refuse(game, "%s", game->compiled.message);
}

bool game_open(struct game *game, const struct grade_request *request, const struct lab *lab)
{
    *game = (struct game){.request = request, .lab = lab, .submission = grade_open(request)};
    if (!build(game))
        return false;
    game_refuse(game, "No test of %s has a scenario to step through.", lab->name);
    for (size_t i = 0; i < lab->test_count; i++)
        add_puzzles(game, &lab->tests[i]);
    return game->puzzle_count > 0;
}

void game_close(struct game *game)
{
    for (size_t i = 0; i < game->puzzle_count; i++) {
        free(game->puzzles[i].title);
        free(game->puzzles[i].goal);
        strings_free(&game->puzzles[i].moves);
    }
    free(game->puzzles);
    free(game->refusal);
    json_decref(game->view);
    strings_free(&game->lines);
    compiled_free(&game->compiled);
    submission_free(game->submission);
}

static bool matches(const struct puzzle *puzzle, const char *test, unsigned scenario)
{
    return (test == NULL || text_equal(puzzle->test->name, test)) &&
           (scenario == 0 || scenario == puzzle->scenario);
}

static struct puzzle *choose_among(struct game *game, const char *test, unsigned scenario,
                                   bool with_goal)
{
    struct puzzle *first = NULL;
    for (struct puzzle *puzzle = game->puzzles; puzzle < game->puzzles + game->puzzle_count;
         puzzle++) {
        if (!matches(puzzle, test, scenario) || (with_goal && puzzle->goal == NULL))
            continue;
        if (search(game, puzzle))
            return puzzle;
        first = first ? first : puzzle;
    }
    return first;
}

bool game_choose(struct game *game, const char *test, unsigned scenario)
{
    struct puzzle *chosen = choose_among(game, test, scenario, true);
    chosen = chosen ? chosen : choose_among(game, test, scenario, false);
    if (chosen)
        return visit(game, chosen);

    OWNED char *choices = NULL;
    for (size_t i = 0; i < game->puzzle_count; i++)
        text_extend(&choices, "\n  TEST=%s SCENARIO=%u  (%s)", game->puzzles[i].test->name,
                    game->puzzles[i].scenario, game->puzzles[i].title);
    return game_refuse(game, "%s has no such test or scenario. These can be stepped through:%s",
                       game->lab->name, choices);
}

bool game_turn(struct game *game, int direction)
{
    const size_t count = game->puzzle_count;
    const size_t index = (size_t)(game->puzzle - game->puzzles);
    return visit(game, &game->puzzles[(index + (direction > 0 ? 1 : count - 1)) % count]);
}

static bool is_over(const struct game *game)
{
    return game->puzzle->loop > 0 || json_object_get(game->view, "finding");
}

static bool starts_with_moves(const struct strings *moves, const struct strings *start)
{
    for (size_t i = 0; i < start->count; i++)
        if (i == moves->count || !text_equal(moves->items[i], start->items[i]))
            return false;
    return true;
}

bool game_play(struct game *game, const char *schedule)
{
    OWNED_STRINGS struct strings moves = {0};
    struct puzzle wanted = *game->puzzle;
    if (is_over(game))
        return game_refuse(game, "This run is over. Undo a move, or restart.");
    for (size_t i = 0; i < wanted.made; i++)
        strings_add(&moves, wanted.moves.items[i]);
    if (!moves_expand(schedule, &moves, &wanted.loop))
        return game_refuse(game, "'%s' is not a schedule of at most %d moves, such as A B2 (B C)*.",
                           schedule, MAX_MOVES);
    if (starts_with_moves(&wanted.moves, &moves))
        return go_to(game, moves.count, wanted.loop);

    const struct strings old = wanted.moves;
    wanted.moves = moves;
    wanted.made = moves.count;
    wanted.last_loop = wanted.loop;
    if (!arrive(game, game->puzzle, wanted))
        return false;
    moves = old; /* the puzzle owns the new list, so it is the old one that is freed */
    return true;
}

bool game_undo(struct game *game)
{
    const struct puzzle *puzzle = game->puzzle;
    if (puzzle->made == 0)
        return game_refuse(game, "There is nothing to undo.");
    return go_to(game, puzzle->loop ? puzzle->made : puzzle->made - 1, 0);
}

bool game_redo(struct game *game)
{
    const struct puzzle *puzzle = game->puzzle;
    if (puzzle->made == puzzle->moves.count && puzzle->last_loop > 0)
        return go_to(game, puzzle->made, puzzle->last_loop);
    if (puzzle->made == puzzle->moves.count)
        return game_refuse(game, "No move lies ahead. Choose one.");
    return game_play(game, puzzle->moves.items[puzzle->made]);
}

bool game_restart(struct game *game)
{
    return go_to(game, 0, 0);
}

bool game_loop(struct game *game)
{
    const struct puzzle *puzzle = game->puzzle;
    const size_t period = moves_period(puzzle->moves.items, puzzle->made);
    if (period == 0)
        return game_refuse(game, "Play the same moves twice in a row first.");
    return go_to(game, puzzle->made, period);
}

char *game_schedule(const struct game *game)
{
    return moves_compact(game->puzzle->moves.items, game->puzzle->made, game->puzzle->loop);
}

bool game_is_solved(const struct game *game)
{
    json_t *record = game->puzzle->goal ? replay(game, game->puzzle, false) : NULL;
    const bool solved = tree_text_is(record, "status", "pass");
    json_decref(record);
    return solved;
}

const json_t *game_task_move(const struct game *game, const char *task)
{
    const json_t *moves = json_object_get(game->view, "moves");
    for (size_t i = 0; i < json_array_size(moves); i++)
        if (tree_text_is(json_array_get(moves, i), "token", task))
            return json_array_get(moves, i);
    return NULL;
}

const json_t *game_numbered_move(const struct game *game, size_t number)
{
    const json_t *moves = json_object_get(game->view, "moves");
    for (size_t i = 0; i < json_array_size(moves); i++)
        if (strchr(tree_text(json_array_get(moves, i), "token"), ':') && --number == 0)
            return json_array_get(moves, i);
    return NULL;
}
