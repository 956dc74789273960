#include "confine/inputs.h"

#include "confine/paths.h"
#include "util/files.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

#define COPIES "course-inputs"

static bool is_public(const char *path)
{
    OWNED_STRINGS struct strings names = {0};
    struct stat status;

    if (!path_is_reachable(path) || stat(path, &status) != 0)
        return false;
    if (!S_ISDIR(status.st_mode))
        return !(status.st_mode & S_IXUSR) || (status.st_mode & S_IXOTH);
    folder_list(path, &names);
    for (size_t i = 0; i < names.count; i++) {
        OWNED char *inner = text_format("%s/%s", path, names.items[i]);
        if (!is_public(inner))
            return false;
    }
    return true;
}

static bool copy_file(const char *from, const char *to)
{
    const int source = open(from, O_RDONLY | O_CLOEXEC);
    if (source < 0)
        return false;
    const int target = open(to, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, S_IRWXU);
    ssize_t sent = target < 0 ? -1 : 1;

    while (sent > 0)
        sent = sendfile(target, source, NULL, 1 << 30);
    close(source);
    return target >= 0 && close(target) == 0 && sent == 0;
}

static bool copy(const char *path, const char *scratch)
{
    OWNED char *target = text_format("%s/" COPIES "%s", scratch, path);
    OWNED char *parent = path_parent(target);
    OWNED_STRINGS struct strings names = {0};

    if (!folder_exists(path))
        return !file_exists(path) || (folder_create(parent) && copy_file(path, target));
    if (!folder_create(target) || !folder_list(path, &names))
        return false;
    for (size_t i = 0; i < names.count; i++) {
        OWNED char *inner = text_format("%s/%s", path, names.items[i]);
        if (!copy(inner, scratch))
            return false;
    }
    return true;
}

bool inputs_copy(const struct strings *inputs, const char *scratch, struct strings *copied)
{
    for (size_t i = 0; inputs && i < inputs->count; i++) {
        const char *path = inputs->items[i];
        if (path_below(path, scratch) || is_public(path))
            continue;
        if (!copy(path, scratch))
            return false;
        strings_add(copied, path);
    }
    return true;
}

/* The folder of a copied file counts, for the sake of -I. */
static bool names_a_copy(const char *path, const struct strings *copied)
{
    for (size_t i = 0; i < copied->count; i++) {
        OWNED char *parent = path_parent(copied->items[i]);
        if (text_equal(path, parent))
            return true;
    }
    return path_is_within(path, copied);
}

void inputs_rename(struct strings *words, const char *scratch, const struct strings *copied)
{
    for (size_t i = 0; i < words->count; i++) {
        char *word = words->items[i];
        const int lead = (int)strcspn(word, "/");
        const char *path = word + lead;
        const char *in_scratch = path_below(path, scratch);

        if (in_scratch)
            words->items[i] = text_format("%.*s./%s", lead, word, in_scratch);
        else if (names_a_copy(path, copied))
            words->items[i] = text_format("%.*s" COPIES "%s", lead, word, path);
        if (words->items[i] != word)
            free(word);
    }
}

void inputs_restore_names(char *output)
{
    char *end = output;

    for (const char *at = output; *at; *end++ = *at++)
        if (text_starts_with(at, COPIES "/"))
            at += strlen(COPIES);
    *end = '\0';
}
