#include "confine/paths.h"

#include "util/files.h"

#include <glob.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void add_real_path(struct strings *paths, const char *path)
{
    OWNED char *real = realpath(path, NULL);
    if (real && !path_is_within(real, paths))
        strings_add(paths, real);
}

/* Not share/ or src/, where a course and its solutions may be installed. */
static void add_prefix(struct strings *roots, const char *prefix)
{
    OWNED char *pattern =
        text_format("%s/{bin,lib,lib64,libexec,include,*-linux-gnu,*-pc-linux-*}", prefix);
    glob_t found = {0};

    if (glob(pattern, GLOB_BRACE | GLOB_ONLYDIR, NULL, &found) == 0)
        for (size_t i = 0; i < found.gl_pathc; i++)
            add_real_path(roots, found.gl_pathv[i]);
    globfree(&found);
}

/* The runner's libraries lie beside the grader's own, wherever the loader found those. */
static int add_library_folder(struct dl_phdr_info *object, size_t size, void *roots)
{
    (void)size;
    if (object->dlpi_name[0] == '/') {
        OWNED char *folder = path_parent(object->dlpi_name);
        add_real_path(roots, folder);
    }
    return 0;
}

struct strings system_roots(void)
{
    static const char *const others[] = {
        "/bin",       "/lib",      "/lib64",           "/nix/store",
        "/gnu/store", "/dev/null", "/etc/ld.so.cache", "/etc/ld.so.preload",
    };
    struct strings roots = {0};

    add_prefix(&roots, "/usr");
    add_prefix(&roots, "/usr/local");
    for (size_t i = 0; i < COUNT_OF(others); i++)
        add_real_path(&roots, others[i]);
    dl_iterate_phdr(add_library_folder, &roots);
    return roots;
}

char *program_locate(const char *program)
{
    OWNED_STRINGS struct strings folders = {0};

    if (strchr(program, '/'))
        return realpath(program, NULL);
    strings_split(&folders, getenv("PATH") ? getenv("PATH") : "/usr/bin:/bin", ":");
    for (size_t i = 0; i < folders.count; i++) {
        OWNED char *path = text_format("%s/%s", folders.items[i], program);
        if (access(path, X_OK) == 0)
            return realpath(path, NULL);
    }
    return NULL;
}

void add_toolchain_roots(struct strings *roots, const char *program)
{
    const char *const tools[] = {program, "as", "ld"};

    for (size_t i = 0; i < COUNT_OF(tools); i++) {
        OWNED char *path = program_locate(tools[i]);
        if (!path || text_starts_with(path, "/usr/bin/"))
            continue;
        OWNED char *folder = path_parent(path);
        OWNED char *prefix = path_parent(folder);
        add_real_path(roots, path);
        add_prefix(roots, prefix);
    }
}

bool path_is_within(const char *path, const struct strings *roots)
{
    for (size_t i = 0; roots && i < roots->count; i++)
        if (path_below(path, roots->items[i]))
            return true;
    return false;
}

static bool ancestors_are_open(const char *path)
{
    struct stat status;

    for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
        OWNED char *folder = text_slice(path, (size_t)(slash - path) + 1);
        if (stat(folder, &status) != 0 || !(status.st_mode & S_IXOTH))
            return false;
    }
    return true;
}

bool path_is_reachable(const char *path)
{
    OWNED char *real = realpath(path, NULL);
    struct stat status;

    return real && ancestors_are_open(path) && ancestors_are_open(real) &&
           stat(real, &status) == 0 &&
           (status.st_mode & (S_ISDIR(status.st_mode) ? S_IXOTH : S_IROTH));
}
