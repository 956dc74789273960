#include "batch/store.h"

#include "report/format.h"
#include "util/files.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#define MANIFEST "batch.json"
#define LOCK ".futexlab-lock"
#define RESULT "result.json"

static _Noreturn void cannot_write(const char *path)
{
    fatal(EXIT_BROKEN, "cannot write %s: %s", path, strerror(errno));
}

void store_claim(const char *folder)
{
    bool existed = folder_exists(folder);
    if (!folder_create(folder))
        cannot_write(folder);
    if (!existed)
        chmod(folder, S_IRWXU);

    /* A record lock ends with its process and is not passed to workers, so a kill frees it. */
    OWNED char *path = text_format("%s/" LOCK, folder);
    int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file < 0)
        cannot_write(path);
    struct flock lock = {.l_type = F_WRLCK};
    if (fcntl(file, F_SETLK, &lock) != 0 && (errno == EAGAIN || errno == EACCES))
        fatal(EXIT_USAGE, "another run is writing to %s. Give each shard its own --output.",
              folder);
    json_decref(store_read_manifest(folder));
}

bool store_exists(const char *folder)
{
    OWNED char *path = text_format("%s/" MANIFEST, folder);
    OWNED char *lock = text_format("%s/" LOCK, folder);
    return file_exists(path) && file_exists(lock);
}

bool store_reserves(const char *name)
{
    static const char *const names[] = {MANIFEST, STORE_GRADES, STORE_CLASS_PAGE, STORE_GRADEBOOK};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcasecmp(name, names[i]) == 0)
            return true;
    }
    return false;
}

json_t *store_read_manifest(const char *folder)
{
    OWNED char *path = text_format("%s/" MANIFEST, folder);
    json_t *manifest = json_load_file(path, 0, NULL);
    if (manifest && tree_integer(manifest, "version") != STORE_VERSION)
        fatal(EXIT_USAGE,
              "%s has version %d, and this futexlab reads version %d. Use a new folder.", path,
              tree_integer(manifest, "version"), STORE_VERSION);
    return manifest;
}

void store_write_manifest(const char *folder, const json_t *manifest)
{
    OWNED char *text = tree_dump(manifest);
    store_write_file(folder, MANIFEST, text);
}

json_t *store_read_result(const char *folder, const char *key)
{
    OWNED char *path = text_format("%s/%s/" RESULT, folder, key);
    json_t *result = json_load_file(path, 0, NULL);
    const json_t *student = json_object_get(result, "batch");
    if (tree_integer(student, "version") == STORE_VERSION && tree_text_is(student, "key", key))
        return result;
    json_decref(result);
    return NULL;
}

void store_write_result(const char *folder, const char *key, const json_t *result)
{
    OWNED char *own = text_format("%s/%s", folder, key);
    OWNED char *report = text_format("%s/" STORE_REPORT, own);
    json_t *before = store_read_result(folder, key);
    bool current = json_equal(before, result) && file_exists(report);
    json_decref(before);
    if (current)
        return;
    if (!folder_create(own) || !format_write(format_require("html"), result, report))
        cannot_write(report);
    OWNED char *text = tree_dump(result);
    store_write_file(own, RESULT, text);
}

void store_write_file(const char *folder, const char *name, const char *text)
{
    OWNED char *path = text_format("%s/%s", folder, name);
    if (!file_write_text(path, text))
        cannot_write(path);
}
