#include "submission/walk.h"

#include "submission/names.h"
#include "util/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

struct walk {
    const struct course *course;
    const char *top;
    size_t entries;
    struct listing listing;
};

bool stays_inside(const char *path, const char *folder)
{
    OWNED char *real = realpath(path, NULL);
    OWNED char *real_folder = realpath(folder, NULL);
    return real && real_folder && path_below(real, real_folder);
}

/* The course keeps its other answers below each reference. */
static bool holds_other_answers(const struct walk *walk, const char *parent, const char *name)
{
    if (!text_equal(name, "wrong") && !text_equal(name, "right"))
        return false;
    OWNED char *real = realpath(parent, NULL);
    const struct lab *lab = real ? course_find_lab(walk->course, path_name(real)) : NULL;
    return lab && text_equal(lab->id, path_name(real));
}

static void walk_folder(struct walk *walk, const char *folder, unsigned depth);

static void visit(struct walk *walk, const char *folder, const char *name, unsigned depth)
{
    OWNED char *path = text_format("%s/%s", folder, name);
    const char *shown = path + strlen(walk->top) + 1;
    struct stat status;
    if (name_is_clutter(name))
        return;
    if (lstat(path, &status) != 0)
        strings_addf(&walk->listing.notes, "%s was passed over: %s.", shown, strerror(errno));
    else if (S_ISDIR(status.st_mode) && !holds_other_answers(walk, folder, name))
        walk_folder(walk, path, depth + 1);
    else if (!folder_exists(path))
        strings_add(&walk->listing.files, shown);
    else if (!stays_inside(path, walk->top))
        strings_addf(&walk->listing.notes,
                     "%s was passed over: it is a link that leads outside the submission.", shown);
}

static void walk_folder(struct walk *walk, const char *folder, unsigned depth)
{
    struct listing *listing = &walk->listing;
    OWNED_STRINGS struct strings names = {0};
    if (!folder_list(folder, &names)) {
        if (depth == 0)
            listing->problem = text_format("The submission cannot be read: %s.", strerror(errno));
        else
            strings_addf(&listing->notes, "%s was passed over: %s.", folder + strlen(walk->top) + 1,
                         strerror(errno));
        return;
    }
    walk->entries += names.count;
    if (depth > SUBMISSION_MAX_DEPTH)
        listing->problem = text_format("The submission's folders are nested over %d deep. Hand in "
                                       "just the labs' C files.",
                                       SUBMISSION_MAX_DEPTH);
    else if (walk->entries > SUBMISSION_MAX_ENTRIES)
        listing->problem = text_format("The submission holds over %d files and folders. Hand in "
                                       "just the labs' C files.",
                                       SUBMISSION_MAX_ENTRIES);
    for (size_t i = 0; i < names.count && listing->problem == NULL; i++)
        visit(walk, folder, names.items[i], depth);
}

struct listing listing_of(const struct course *course, const char *folder)
{
    struct walk walk = {.course = course, .top = folder};
    walk_folder(&walk, folder, 0);
    return walk.listing;
}

void listing_free(struct listing *listing)
{
    strings_free(&listing->files);
    strings_free(&listing->notes);
    free(listing->problem);
}
