/* A lab's survivors.txt: on each line, a mutant's key and why it meets the contract. */
#include "proof/mutants_trial.h"
#include "util/files.h"

#include <errno.h>
#include <string.h>

static void read_explanation(struct trial *trial, const char *line)
{
    OWNED char *key = text_slice(line, strcspn(line, " \t"));
    const char *reason = line + strlen(key);

    for (size_t i = 0; i < trial->mutants.count; i++) {
        if (!text_equal(trial->mutants.items[i].key, key))
            continue;
        if (reason[strspn(reason, " \t")] == '\0')
            strings_addf(&trial->stale, "%s has no reason", key);
        else
            trial->verdicts[i].listed = true;
        return;
    }
    strings_addf(&trial->stale, "%s is no longer a mutant", key);
}

void trial_read_survivors(struct trial *trial)
{
    OWNED char *path = text_format("%s/survivors.txt", trial->lab->solutions);
    OWNED char *text = file_read_text(path);
    OWNED_STRINGS struct strings lines = {0};

    if (!text && errno != ENOENT)
        fatal(EXIT_BROKEN, "cannot read %s: %s", path, file_error(errno));
    strings_add_lines(&lines, text ? text : "");
    for (size_t i = 0; i < lines.count; i++) {
        const char *line = lines.items[i] + strspn(lines.items[i], " \t");
        if (*line && *line != '#')
            read_explanation(trial, line);
    }
}
