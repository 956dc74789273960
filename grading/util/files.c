#include "util/files.h"

#include "util/encoding.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    OPEN_FOLDERS = 16,
};

static char *read_open_file(int file, size_t limit, size_t *size)
{
    struct stat status;
    if (fstat(file, &status) != 0)
        return NULL;
    if (!S_ISREG(status.st_mode)) {
        errno = S_ISDIR(status.st_mode) ? EISDIR : EILSEQ;
        return NULL;
    }
    char *bytes = NULL;
    /* Files of /proc and /sys claim a size of 0, so the size is only a first guess. */
    for (size_t room = (size_t)status.st_size + BUFSIZ;; room = *size + BUFSIZ) {
        if ((size_t)status.st_size > limit || *size > limit) {
            errno = EFBIG;
            break;
        }
        bytes = reallocate(bytes, room + 1, 1);
        const ssize_t got = TEMP_FAILURE_RETRY(read(file, bytes + *size, room - *size));
        if (got < 0)
            break;
        *size += (size_t)got;
        bytes[*size] = '\0';
        if (got == 0)
            return bytes;
    }
    free(bytes);
    return NULL;
}

char *file_read(const char *path, size_t limit, size_t *size)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0)
        return NULL;
    size_t length = 0;
    char *bytes = read_open_file(file, limit, &length);
    close(file);
    if (size)
        *size = length;
    return bytes;
}

char *file_read_text(const char *path)
{
    size_t size = 0;
    OWNED char *bytes = file_read(path, TEXT_FILE_MAX_SIZE, &size);
    if (bytes == NULL)
        return NULL;
    char *text = encoding_decode(bytes, size);
    if (text == NULL)
        errno = EILSEQ;
    return text;
}

const char *file_error(int error)
{
    if (error == EFBIG)
        return "it is larger than the limit of 1 MiB";
    return error == EILSEQ ? "it is not a text file" : strerror(error);
}

static bool write_in_place(const char *path, const char *mode, const char *bytes, size_t size)
{
    FILE *file = fopen(path, mode);
    if (file == NULL)
        return false;
    const bool written = fwrite(bytes, 1, size, file) == size;
    return fclose(file) == 0 && written;
}

bool file_write(const char *path, const char *bytes, size_t size)
{
    struct stat status;
    if (lstat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return write_in_place(path, "we", bytes, size);
    OWNED char *draft = text_format("%s.%d.part", path, (int)gettid());
    unlink(draft);
    if (write_in_place(draft, "wxe", bytes, size) && rename(draft, path) == 0)
        return true;
    const int error = errno;
    unlink(draft);
    errno = error;
    return false;
}

bool file_write_text(const char *path, const char *text)
{
    return file_write(path, text, strlen(text));
}

bool file_exists(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool folder_exists(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool folder_create(const char *path)
{
    OWNED char *partial = text_format("%s/", path);
    for (char *slash = strchr(partial + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (!folder_exists(partial) && mkdir(partial, 0777) != 0 && errno != EEXIST)
            return false;
        *slash = '/';
    }
    return folder_exists(partial);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    remove(path);
    return 0;
}

bool folder_remove(const char *path)
{
    nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    return access(path, F_OK) != 0;
}

bool folder_list(const char *path, struct strings *names)
{
    DIR *folder = opendir(path);
    if (folder == NULL)
        return false;
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder))
        if (!text_equal(entry->d_name, ".") && !text_equal(entry->d_name, ".."))
            strings_add(names, entry->d_name);
    closedir(folder);
    strings_sort(names);
    return true;
}

const char *path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *path_parent(const char *path)
{
    const char *slash = strrchr(path, '/');
    if (slash == NULL)
        return text_copy(".");
    return text_slice(path, slash == path ? 1 : (size_t)(slash - path));
}

const char *path_below(const char *path, const char *folder)
{
    if (!text_starts_with(path, folder))
        return NULL;
    const char *rest = path + strlen(folder);
    if (*rest == '/')
        return rest + 1;
    return *rest == '\0' || text_ends_with(folder, "/") ? rest : NULL;
}

char *path_for_display(const char *path)
{
    OWNED char *here = getcwd(NULL, 0);
    const char *below = here && !text_equal(here, "/") ? path_below(path, here) : NULL;
    if (below == NULL)
        return text_copy(path);
    return text_copy(*below ? below : ".");
}
