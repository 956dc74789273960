/* Which mutants are tried. */
#include "proof/mutants_trial.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

void trials_choose(struct trial *trials, size_t trial_count, const struct strings *names,
                   bool unlisted_only)
{
    OWNED char *joined = strings_join(names, " ");
    OWNED_STRINGS struct strings keys = {0};
    OWNED_STRINGS struct strings known = {0};

    strings_split(&keys, joined, ", ");
    for (size_t lab = 0; lab < trial_count; lab++) {
        const struct trial *trial = &trials[lab];
        for (size_t i = 0; i < trial->mutants.count; i++) {
            const char *key = trial->mutants.items[i].key;
            strings_add(&known, key);
            trial->verdicts[i].chosen = (keys.count == 0 || strings_contain(&keys, key)) &&
                                        !(unlisted_only && trial->verdicts[i].listed);
        }
    }
    for (size_t i = 0; i < keys.count; i++)
        if (!strings_contain(&known, keys.items[i]))
            fatal(EXIT_USAGE, "there is no mutant %s. --list shows them.", keys.items[i]);
}

struct lot {
    uint64_t number;
    struct verdict *verdict;
};

static int by_number(const void *left, const void *right)
{
    const uint64_t numbers[] = {((const struct lot *)left)->number,
                                ((const struct lot *)right)->number};
    return (numbers[0] > numbers[1]) - (numbers[0] < numbers[1]);
}

/* Lots come from the keys, so an edit to one reference leaves the rest of a sample as it was. */
void trials_keep_sample(struct trial *trials, size_t trial_count, size_t size, uint64_t seed)
{
    struct lot *lots = NULL;
    size_t count = 0;

    for (size_t lab = 0; lab < trial_count; lab++) {
        const struct trial *trial = &trials[lab];
        lots = reallocate(lots, count + trial->mutants.count, sizeof *lots);
        for (size_t i = 0; i < trial->mutants.count; i++) {
            OWNED char *name = text_format("%s/%s", trial->lab->id, trial->mutants.items[i].key);
            if (trial->verdicts[i].chosen)
                lots[count++] = (struct lot){XXH64(name, strlen(name), seed), &trial->verdicts[i]};
        }
    }
    if (count > size)
        qsort(lots, count, sizeof *lots, by_number);
    for (size_t i = size; i < count; i++)
        lots[i].verdict->chosen = false;
    free(lots);
}
