#include "study/keep.h"

#include "grade/advice.h"
#include "util/files.h"

#include <errno.h>
#include <string.h>

static char *replay_line(const struct game *game)
{
    OWNED char *schedule = game_schedule(game);
    return advice_replay(game->request, game->lab, game->puzzle->test->name, game->puzzle->scenario,
                         schedule);
}

static char *paste_advice(const struct game *game)
{
    const char *symbol = game->puzzle->symbol;
    OWNED char *schedule = game_schedule(game);
    OWNED char *file = path_for_display(submission_source(game->submission, game->lab)->path);
    for (size_t i = 0; i < game->lines.count; i++) {
        const char *line = game->lines.items[i];
        const char *name = strstr(line, symbol);
        const char *equals = name ? strchr(name, '=') : NULL;
        if (equals && strstr(line, "char"))
            return text_format(
                "In %s, replace the definition at line %zu with:\n\n%.*s= \"%s\";\n\n", file, i + 1,
                (int)(equals - line), line, schedule);
    }
    return text_format("In %s, set %s to:\n\n\"%s\"\n\n", file, symbol, schedule);
}

char *keep_instructions(const struct game *game)
{
    OWNED char *replay = replay_line(game);
    char *text = NULL;
    if (game->puzzle->symbol && game_is_solved(game))
        text = paste_advice(game);
    else if (game->puzzle->goal)
        text = text_format("This schedule does not show %s yet.\n", game->puzzle->goal);
    text_extend(&text, "See it again:  %s\n", replay);
    return text;
}

char *keep_in_file(const struct game *game)
{
    OWNED char *folder = path_parent(submission_source(game->submission, game->lab)->path);
    OWNED char *full_path = text_format("%s/%s.schedules", folder, game->lab->name);
    OWNED char *path = path_for_display(full_path);
    OWNED char *replay = replay_line(game);
    OWNED char *instructions = keep_instructions(game);
    const char *kind = tree_text(json_object_get(game->view, "finding"), "kind");

    FILE *file = fopen(path, "ae");
    if (file)
        fprintf(file, "# %s: %s\n%s\n", game->puzzle->title, *kind ? kind : "no finding", replay);
    if (file == NULL || fclose(file) != 0)
        return text_format("Cannot save to %s: %s.\n%s", path, file_error(errno), instructions);
    return text_format("Saved in %s.\n%s", path, instructions);
}
