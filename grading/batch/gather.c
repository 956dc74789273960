#include "batch/gather.h"

#include "batch/file_kinds.h"
#include "process/scratch.h"
#include "submission/names.h"
#include "submission/submission.h"
#include "util/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MAX_UNPACKED_BYTES = 1 << 30,
    MAX_REFUSALS_TOLD = 20,
};

/* Where a walk stands. */
struct place {
    const char *path;  /* to read */
    const char *shown; /* below the gathered folder; "" at its top */
    const char *fence; /* the real folder that links may not leave */
    unsigned depth;
    unsigned nesting; /* archives around it */
};

static void visit(struct gathered *gathered, struct place place);

static void refuse(struct gathered *gathered, struct place place, const char *reason)
{
    if (gathered->refusals.count < MAX_REFUSALS_TOLD)
        strings_addf(&gathered->refusals, "%.200s was refused: %s.",
                     *place.shown ? place.shown : "The submission", reason);
}

static bool exhausted(const struct allowance *allowance)
{
    return allowance->entries > allowance->max_entries || allowance->bytes > allowance->max_bytes;
}

static bool afford(struct gathered *gathered, uint64_t entries, uint64_t bytes)
{
    OWNED char *problem = allowance_spend(&gathered->allowance, entries, bytes);
    if (problem)
        refuse(gathered, (struct place){.shown = ""}, problem);
    return !problem;
}

static void write_copy(const struct gathered *gathered, struct place place, const char *bytes,
                       size_t length, off_t size)
{
    OWNED char *target = text_format("%s/%s", gathered->folder, place.shown);
    OWNED char *parent = path_parent(target);
    OWNED char *draft = text_format("%s/.draft", parent); /* the name may be as long as names get */
    if (!folder_create(parent) || !file_write(draft, bytes, length) || truncate(draft, size) != 0 ||
        rename(draft, target) != 0)
        fatal(EXIT_BROKEN, "cannot write %s: %s", target, strerror(errno));
}

/* The finder needs only the name of a file that is no source, and the size of one too large. */
static void copy_file(struct gathered *gathered, struct place place, uint64_t size)
{
    uint64_t limit = name_size_limit(path_name(place.shown));
    if (size > limit) {
        write_copy(gathered, place, "", 0, limit > 0 ? (off_t)limit + 1 : 0);
    } else if (place.nesting > 0 || afford(gathered, 0, size)) {
        size_t length;
        OWNED char *bytes = file_read(place.path, limit, &length);
        if (!bytes)
            fatal(EXIT_BROKEN, "cannot read %s: %s", place.path, file_error(errno));
        write_copy(gathered, place, bytes, length, (off_t)length);
    }
}

/* What `make` and `make submit` leave in a student's repository is no second candidate. */
static bool is_made(const struct strings *siblings, const char *name)
{
    OWNED char *stem = name_without_archive_suffix(name);
    bool product =
        text_equal(name, "build") || (name_is_archive(name) && text_equal(stem, "submission"));
    return product && strings_contain(siblings, "labs") && strings_contain(siblings, "Makefile");
}

static void visit_folder(struct gathered *gathered, struct place place)
{
    if (place.depth >= SUBMISSION_MAX_DEPTH) {
        refuse(gathered, place, "it lies too many folders deep");
        return;
    }
    OWNED_STRINGS struct strings names = {0};
    if (!folder_list(place.path, &names))
        fatal(EXIT_BROKEN, "cannot read %s: %s", place.path, strerror(errno));
    if (place.nesting == 0 && !afford(gathered, names.count, 0))
        return;
    for (size_t i = 0; i < names.count && !exhausted(&gathered->allowance); i++) {
        if (name_is_clutter(names.items[i]) || is_made(&names, names.items[i]))
            continue;
        OWNED char *path = text_format("%s/%s", place.path, names.items[i]);
        OWNED char *shown =
            text_format("%s%s%s", place.shown, *place.shown ? "/" : "", names.items[i]);
        visit(gathered, (struct place){path, shown, place.fence, place.depth + 1, place.nesting});
    }
}

static void visit_archive(struct gathered *gathered, struct place place, uint64_t size)
{
    if (place.nesting >= UNPACK_MAX_NESTING) {
        refuse(gathered, place, "archives are nested more than 4 deep");
        return;
    }
    if (size > ARCHIVE_MAX_SIZE) {
        refuse(gathered, place, "it passes the limit of 256 MiB for an archive");
        return;
    }
    char *folder = scratch_create();
    OWNED char *problem = unpack(place.path, folder, &gathered->allowance, &gathered->refusals);
    if (problem)
        refuse(gathered, place, problem);
    else
        visit_folder(gathered,
                     (struct place){folder, place.shown, folder, place.depth, place.nesting + 1});
    scratch_remove(folder);
}

/* A link to a folder inside needs no visit: the walk reaches that folder by its own name. */
static bool link_is_followed(struct gathered *gathered, struct place place, struct stat *status)
{
    OWNED char *target = realpath(place.path, NULL);
    if (target && place.fence && path_below(target, place.fence))
        return stat(target, status) == 0 && S_ISREG(status->st_mode);
    if (!target || !place.fence || folder_exists(target) || name_size_limit(path_name(place.shown)))
        refuse(gathered, place, "it is a link that leads outside the submission");
    return false;
}

static void visit(struct gathered *gathered, struct place place)
{
    if (strlen(place.shown) > UNPACK_MAX_PATH_LENGTH) {
        refuse(gathered, place, "its path is too long");
        return;
    }
    struct stat status;
    if (lstat(place.path, &status) != 0)
        fatal(EXIT_BROKEN, "cannot read %s: %s", place.path, strerror(errno));
    if (S_ISLNK(status.st_mode) && !link_is_followed(gathered, place, &status))
        return;
    const char *name = path_name(place.shown);
    if (S_ISDIR(status.st_mode))
        visit_folder(gathered, place);
    else if (!S_ISREG(status.st_mode))
        refuse(gathered, place, "it is not a regular file");
    else if (name_is_archive(name))
        visit_archive(gathered, place, (uint64_t)status.st_size);
    else
        copy_file(gathered, place, (uint64_t)status.st_size);
}

void gathered_add(struct gathered *gathered, const char *path, const char *name)
{
    struct stat status;
    bool folder = lstat(path, &status) == 0 && S_ISDIR(status.st_mode);
    OWNED char *fence = folder ? realpath(path, NULL) : NULL;
    if (!exhausted(&gathered->allowance))
        visit(gathered, (struct place){.path = path, .shown = name, .fence = fence});
}

struct gathered gathered_create(void)
{
    return (struct gathered){
        .folder = scratch_create(),
        .allowance = {.max_entries = SUBMISSION_MAX_ENTRIES, .max_bytes = MAX_UNPACKED_BYTES},
    };
}

void gathered_free(struct gathered *gathered)
{
    scratch_remove(gathered->folder);
    strings_free(&gathered->refusals);
}
