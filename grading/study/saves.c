#include "study/saves.h"

#include "util/files.h"

#include <poll.h>

enum {
    LOOKS_PER_SEARCH = 8, /* searching the whole folder is slow on a shared one */
    SETTLE_MILLISECONDS = 50,
    SETTLE_TRIES = 20,
};

static bool same_text(const char *left, const char *right)
{
    return left && right ? text_equal(left, right) : left == right;
}

static bool differs(const struct submission *old, const struct submission *now,
                    const struct lab *lab)
{
    const struct source *before = submission_source(old, lab);
    const struct source *after = submission_source(now, lab);
    return !same_text(before->text, after->text) || !same_text(before->problem, after->problem);
}

static const struct lab *find_change(const struct saves *saves, const struct submission *now,
                                     const struct lab *current)
{
    const struct lab_list *labs = &saves->request->labs;
    if (differs(saves->known, now, current))
        return current;
    for (size_t i = 0; i < labs->count; i++)
        if (differs(saves->known, now, labs->items[i]))
            return labs->items[i];
    return NULL;
}

/* An editor may empty or remove the file on its way to saving it. Takes over `now`. */
static struct submission *settle(const struct saves *saves, struct submission *now,
                                 const struct lab *lab)
{
    bool steady = false;
    for (unsigned tries = 0; !steady && tries < SETTLE_TRIES; tries++) {
        poll(NULL, 0, SETTLE_MILLISECONDS);
        struct submission *later = grade_open(saves->request);
        const char *text = submission_source(later, lab)->text;
        steady = text && *text && !differs(now, later, lab);
        submission_free(now);
        now = later;
    }
    return now;
}

static bool looks_the_same(const struct source *source)
{
    OWNED char *text = source->text ? file_read_text(source->path) : NULL;
    return same_text(text, source->text);
}

struct saves saves_begin(const struct grade_request *request)
{
    return (struct saves){.request = request, .known = grade_open(request)};
}

void saves_end(struct saves *saves)
{
    submission_free(saves->known);
}

const struct lab *saves_next(struct saves *saves, const struct lab *current)
{
    if (++saves->looks % LOOKS_PER_SEARCH != 0 &&
        looks_the_same(submission_source(saves->known, current)))
        return NULL;

    struct submission *now = grade_open(saves->request);
    const struct lab *changed = find_change(saves, now, current);
    if (changed) {
        now = settle(saves, now, changed);
        changed = find_change(saves, now, current);
    }
    submission_free(saves->known);
    saves->known = now;
    return changed;
}
