#include "submission/names.h"

#include "submission/submission.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"

static bool skip(const char **text, const char *prefix)
{
    if (strncasecmp(*text, prefix, strlen(prefix)) != 0)
        return false;
    *text += strlen(prefix);
    return true;
}

/* Once it has counted to 7, Canvas marks each further file of one name with a UUID. */
static bool skip_uuid(const char **text)
{
    static const char shape[] = "-xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";
    for (size_t i = 0; shape[i]; i++)
        if (shape[i] == '-' ? (*text)[i] != '-' : !isxdigit((unsigned char)(*text)[i]))
            return false;
    *text += strlen(shape);
    return true;
}

/* What a browser, a file manager or a course site adds to a second file of one name. */
static bool skip_copy_mark(const char **text)
{
    const char *mark = *text + strspn(*text, " -_");
    const bool separated = mark > *text;
    const bool bracketed = skip(&mark, "(");
    const size_t digits = strspn(mark, DIGITS);
    mark += digits;
    if ((digits == 0 && !skip(&mark, "copy")) || (bracketed ? !skip(&mark, ")") : !separated))
        return false;
    *text = mark;
    return true;
}

bool submission_name_fits(const char *file_name, const char *lab_name)
{
    const size_t digits = strspn(file_name, DIGITS);
    const char *rest = file_name;
    if (digits > 0 && rest[digits] && strchr("-_ ", rest[digits]))
        rest += digits + 1;
    if (!skip(&rest, lab_name))
        return false;
    while (skip_uuid(&rest) || skip_copy_mark(&rest)) {
    }
    if (!skip(&rest, ".c"))
        return false;
    /* An editor that hides extensions adds its own. */
    return *rest == '\0' || strcasecmp(rest, ".txt") == 0 || strcasecmp(rest, ".c") == 0;
}

bool name_resembles(const char *file_name, const char *lab_name)
{
    static const char *const extensions[] = {".c", ".cc", ".cpp", ".txt", ".rtf", ".docx", ".pdf"};
    const char *found = strcasestr(file_name, lab_name);
    const char *extension = strrchr(file_name, '.');
    if (found == NULL || extension == NULL ||
        (found > file_name && isalpha((unsigned char)found[-1])) ||
        isalpha((unsigned char)found[strlen(lab_name)]))
        return false;
    for (size_t i = 0; i < COUNT_OF(extensions); i++)
        if (strcasecmp(extension, extensions[i]) == 0)
            return true;
    return false;
}

bool name_is_clutter(const char *name)
{
    static const char *const names[] = {"__MACOSX", "Thumbs.db", "desktop.ini"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcasecmp(name, names[i]) == 0)
            return true;
    }
    return name[0] == '.';
}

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
