#include "study/step.h"

#include "study/board.h"
#include "study/console.h"
#include "study/keep.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define KEYS "A-F, 1-9: move   u: undo   n: next scenario   s: save   ?: more   q: quit\n"
#define ALL_KEYS                                                                        \
    "A-F      that task takes its step    1-9           bad luck, or a choice\n"        \
    "u, left  undo                        space, right  redo, or follow the grader\n"   \
    "r        restart                     l             loop the moves that repeat\n"   \
    "n, p     next, previous scenario     :             type a schedule, or a number\n" \
    "s        save the schedule           q             quit\n"

enum action {
    ACTION_MOVE,
    ACTION_UNDO,
    ACTION_REDO,
    ACTION_RESTART,
    ACTION_LOOP,
    ACTION_NEXT,
    ACTION_PREVIOUS,
    ACTION_SAVE,
    ACTION_HELP,
    ACTION_QUIT,
    ACTION_NONE,
};

/* A pipe may give the key or the word. */
static const struct {
    const char *key;
    const char *word;
} bindings[ACTION_NONE] = {
    [ACTION_UNDO] = {"u", "undo"},       [ACTION_REDO] = {">", "redo"},
    [ACTION_RESTART] = {"r", "restart"}, [ACTION_LOOP] = {"l", "loop"},
    [ACTION_NEXT] = {"n", "next"},       [ACTION_PREVIOUS] = {"p", "previous"},
    [ACTION_SAVE] = {"s", "save"},       [ACTION_HELP] = {"?", "help"},
    [ACTION_QUIT] = {"q", "quit"},
};

static char *read_from_keys(void)
{
    const int key = console_key(WAIT_FOR_EVER);
    if (key == ':')
        return console_line("Schedule: ");
    if (key == ' ' || key == KEY_RIGHT)
        return text_copy("redo");
    if (key == KEY_LEFT || key == '\b' || key == '\177')
        return text_copy("undo");
    if (key == KEY_END)
        return text_copy("quit");
    return key > 0 && key < CHAR_MAX ? text_format("%c", tolower(key)) : text_copy("");
}

static char *read_from_lines(void)
{
    const int first = console_key(WAIT_FOR_EVER);
    if (first == KEY_END)
        return text_copy("quit");
    OWNED char *rest = first == '\n' ? text_copy("") : console_line("");
    return text_format("%c%s", first, rest);
}

static char *read_order(void)
{
    OWNED char *raw = console_is_live() ? read_from_keys() : read_from_lines();
    OWNED_STRINGS struct strings words = {0};
    strings_add_words(&words, raw);
    return strings_join(&words, " ");
}

static enum action action_of(const char *order)
{
    for (enum action action = ACTION_UNDO; action < ACTION_NONE; action++)
        if (text_equal(order, bindings[action].key) || text_equal(order, bindings[action].word))
            return action;
    return *order ? ACTION_MOVE : ACTION_NONE;
}

static bool move(struct game *game, const char *order)
{
    if (order[strspn(order, "0123456789")] == '\0') {
        const json_t *chosen = game_numbered_move(game, strtoul(order, NULL, 10));
        return chosen ? game_play(game, tree_text(chosen, "token"))
                      : game_refuse(game, "There is no move %s.", order);
    }
    if (order[1] != '\0')
        return game_play(game, order);
    const char task[] = {(char)toupper((unsigned char)order[0]), '\0'};
    if (task[0] < 'A' || task[0] > 'F')
        return game_refuse(game, "'%s' does nothing here. ? lists the keys.", order);
    return game_play(game, task);
}

static bool obey(struct game *game, enum action action, const char *order)
{
    switch (action) {
    case ACTION_MOVE:
        return move(game, order);
    case ACTION_UNDO:
        return game_undo(game);
    case ACTION_REDO:
        return game_redo(game);
    case ACTION_RESTART:
        return game_restart(game);
    case ACTION_LOOP:
        return game_loop(game);
    case ACTION_NEXT:
        return game_turn(game, 1);
    case ACTION_PREVIOUS:
        return game_turn(game, -1);
    case ACTION_SAVE:
        return game->puzzle->made > 0 || game_refuse(game, "Make a move first.");
    default:
        return true;
    }
}

static void show(const struct game *game, const char *notice)
{
    const struct page page = page_for(stdout);
    const bool keys = console_is_live() && !text_equal(notice, ALL_KEYS);
    OWNED char *footer = text_format("%s%s", notice, keys ? KEYS : "");
    console_clear();
    board_draw(&page, game, console_height(), footer);
    if (!console_is_live())
        putchar('\n');
}

static char *notice_for(const struct game *game, enum action action)
{
    return action == ACTION_SAVE ? keep_in_file(game)
                                 : text_copy(action == ACTION_HELP ? ALL_KEYS : "");
}

bool step_through(struct game *game)
{
    bool all_obeyed = true;
    show(game, "");
    for (;;) {
        OWNED char *order = read_order();
        const enum action action = action_of(order);
        if (action == ACTION_QUIT)
            return all_obeyed;
        const bool obeyed = obey(game, action, order);
        OWNED char *notice = obeyed ? notice_for(game, action) : text_format("%s\n", game->refusal);
        all_obeyed &= obeyed;
        show(game, notice);
    }
}

static enum exit_status play(struct game *game, const struct arguments *arguments)
{
    const unsigned scenario = (unsigned)arguments_number(arguments, "scenario", 1, UINT_MAX, 0);
    const char *schedule = arguments_text(arguments, "schedule");
    const struct page page = page_for(stdout);

    if (!game_choose(game, arguments_text(arguments, "test"), scenario) ||
        (schedule && !game_play(game, schedule))) {
        complain("%s", game->refusal);
        return EXIT_USAGE;
    }
    console_open();
    const bool all_obeyed = step_through(game);
    OWNED char *farewell = game->puzzle->made ? keep_instructions(game) : text_copy("");
    page_print(&page, STYLE_PLAIN, "%s", farewell);
    return all_obeyed || console_is_live() ? EXIT_PASSED : EXIT_USAGE;
}

static enum exit_status run_step(const struct arguments *arguments)
{
    struct grade_request request = grade_request_from(arguments);
    struct game game;
    enum exit_status status;

    if (game_open(&game, &request, learner_current_lab(&request, arguments))) {
        status = play(&game, arguments);
    } else {
        complain("%s", game.refusal);
        status = game.broken ? EXIT_BROKEN : EXIT_FAILED;
    }
    game_close(&game);
    grade_request_free(&request);
    return status;
}

static const struct command step = {
    .name = "step",
    .summary = "be the scheduler: pick which task of your code moves next",
    .options =
        (const struct command_option[]){
            OPTION_LAB,
            {"test", "NAME", "the test to start in (default: the first that fails)"},
            {"scenario", "N", "which of that test's scenarios"},
            {"schedule", "TEXT", "moves to make first"},
            OPTION_SUBMISSION,
            OPTION_COURSE,
            {0},
        },
    .run = run_step,
};
REGISTER_COMMAND(step)
