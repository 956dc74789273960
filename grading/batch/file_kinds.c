#include "batch/file_kinds.h"

#include "submission/names.h"
#include "util/files.h"

#include <string.h>

uint64_t name_size_limit(const char *name)
{
    if (name_is_archive(name))
        return ARCHIVE_MAX_SIZE;
    /* Anywhere in the name, for "mutex3.c.txt". Choosing among them is the finder's job. */
    return strcasestr(name, ".c") ? TEXT_FILE_MAX_SIZE : 0;
}
