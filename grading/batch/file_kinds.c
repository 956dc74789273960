#include "batch/file_kinds.h"

#include "util/files.h"

#include <string.h>
#include <strings.h>

static size_t archive_suffix_length(const char *name)
{
    static const char *const suffixes[] = {".zip",     ".tar",  ".tar.gz",  ".tgz",
                                           ".tar.bz2", ".tbz2", ".txz",     ".tar.xz",
                                           ".7z",      ".rar",  ".tar.zst", ".gz"};
    size_t length = strlen(name);
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        size_t suffix = strlen(suffixes[i]);
        if (length > suffix && strcasecmp(name + length - suffix, suffixes[i]) == 0)
            return suffix;
    }
    return 0;
}

bool name_is_archive(const char *name)
{
    return archive_suffix_length(name) > 0;
}

char *name_without_archive_suffix(const char *name)
{
    return text_slice(name, strlen(name) - archive_suffix_length(name));
}

uint64_t name_size_limit(const char *name)
{
    if (name_is_archive(name))
        return ARCHIVE_MAX_SIZE;
    /* Anywhere in the name, for "mutex3.c.txt". Choosing among them is the finder's job. */
    return strcasestr(name, ".c") ? TEXT_FILE_MAX_SIZE : 0;
}
