#include "batch/unpack.h"

#include "batch/file_kinds.h"
#include "submission/names.h"
#include "submission/submission.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <inttypes.h>
#include <locale.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    BLOCK_SIZE = 64 << 10,
    MAX_REFUSALS_TOLD = 20,
    MAX_DEPTH = SUBMISSION_MAX_DEPTH + 4, /* a class adds folders above the student's */
};

struct unpacking {
    struct archive *reader;
    int root;
    struct allowance *allowance;
    struct strings *refused;
};

char *allowance_spend(struct allowance *allowance, uint64_t entries, uint64_t bytes)
{
    allowance->entries += entries;
    if (__builtin_add_overflow(allowance->bytes, bytes, &allowance->bytes))
        allowance->bytes = UINT64_MAX;
    if (allowance->entries > allowance->max_entries)
        return text_format("it passes the limit of %" PRIu64 " files", allowance->max_entries);
    if (allowance->bytes > allowance->max_bytes)
        return text_format("it passes the limit of %" PRIu64 " MiB", allowance->max_bytes >> 20);
    return NULL;
}

static bool converts(const char *encoding, const char *text, char *utf8, size_t room)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    char *in = (char *)text;
    size_t left = strlen(text) + 1;
    iconv(converter, &in, &left, &utf8, &room);
    iconv_close(converter);
    return left == 0;
}

/* Windows writes a zip's names in the DOS code page, whose accented letters lie where Latin-1 has
 * no letter. Other stray bytes stay, and are shown as Latin-1. */
static char *decode_name(const char *raw)
{
    bool dos_letter = false;
    for (const unsigned char *byte = (const unsigned char *)raw; *byte; byte++)
        dos_letter |= *byte >= 0x80 && *byte <= 0xa5;
    size_t room = 3 * strlen(raw) + 1;
    OWNED char *utf8 = allocate(room, 1);
    bool dos =
        !converts("UTF-8", raw, utf8, room) && dos_letter && converts("CP850", raw, utf8, room);
    return text_copy(dos ? utf8 : raw);
}

/* Returns why the path cannot be used, or NULL. Clutter has no parts. */
static const char *split_path(const char *path, struct strings *parts)
{
    bool drive = path[0] && path[1] == ':' && (path[2] == '/' || path[2] == '\\');
    OWNED_STRINGS struct strings all = {0};
    strings_split(&all, path, "/\\");
    if (path[0] == '/' || path[0] == '\\' || drive || strings_contain(&all, ".."))
        return "its path leads outside the archive";
    if (strlen(path) > UNPACK_MAX_PATH_LENGTH)
        return "its path is too long";
    for (size_t i = 0; i < all.count; i++) {
        if (text_equal(all.items[i], "."))
            continue;
        if (name_is_clutter(all.items[i])) {
            strings_free(parts);
            return NULL;
        }
        strings_add(parts, all.items[i]);
    }
    return parts->count > MAX_DEPTH ? "it lies too many folders deep" : NULL;
}

/* Opens the first `depth` parts, making them if need be. It passes through no link. */
static int open_folders(int root, const struct strings *parts, size_t depth)
{
    int folder = fcntl(root, F_DUPFD_CLOEXEC, 0);
    for (size_t i = 0; i < depth && folder >= 0; i++) {
        int inner = -1;
        if (mkdirat(folder, parts->items[i], S_IRWXU) == 0 || errno == EEXIST)
            inner = openat(folder, parts->items[i], O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
        close(folder);
        folder = inner;
    }
    return folder;
}

/* An odd entry is the archive's fault. A full disk is not, and must cost no student a point. */
static const char *explain_errno(void)
{
    if (errno == ENOTDIR || errno == ELOOP)
        return "its path goes through a link or a file";
    if (errno == EEXIST || errno == EISDIR || errno == EPERM || errno == ENOENT ||
        errno == ENAMETOOLONG || errno == EINVAL || errno == EILSEQ || errno == EMLINK)
        return strerror(errno);
    fatal(EXIT_BROKEN, "cannot unpack below TMPDIR: %s", strerror(errno));
}

static char *reader_problem(struct archive *reader)
{
    /* Asking before a format is known crashes libarchive. */
    if (archive_format(reader) && archive_read_has_encrypted_entries(reader) > 0)
        return text_copy("it needs a password");
    const char *detail = archive_error_string(reader);
    return text_format("it is damaged, or not a zip, tar or 7z archive (%s)",
                       detail ? detail : "no detail");
}

/* The size in a header may lie, so what really comes out is counted too. */
static char *copy_data(struct unpacking *unpacking, int file, uint64_t declared, uint64_t limit)
{
    OWNED char *block = allocate(BLOCK_SIZE, 1);
    uint64_t size = 0;
    while (declared <= limit && size <= limit) {
        la_ssize_t count = archive_read_data(unpacking->reader, block, BLOCK_SIZE);
        if (count < 0)
            return reader_problem(unpacking->reader);
        if (count == 0)
            break;
        if (write(file, block, (size_t)count) != count)
            fatal(EXIT_BROKEN, "cannot unpack below TMPDIR: the disk is full or failing");
        size += (uint64_t)count;
    }
    if (declared > limit && ftruncate(file, (off_t)limit + 1) != 0)
        fatal(EXIT_BROKEN, "cannot unpack below TMPDIR: %s", strerror(errno));
    return allowance_spend(unpacking->allowance, 0, size > declared ? size - declared : 0);
}

static const char *make_hard_link(int root, const char *raw_target, int folder, const char *name)
{
    OWNED char *target = decode_name(raw_target);
    OWNED_STRINGS struct strings parts = {0};
    if (split_path(target, &parts) || parts.count == 0)
        return "it is a link that leads outside the archive";
    int from = open_folders(root, &parts, parts.count - 1);
    if (from < 0)
        return explain_errno();
    bool linked = linkat(from, parts.items[parts.count - 1], folder, name, 0) == 0;
    const char *refusal = linked ? NULL : explain_errno();
    close(from);
    return refusal;
}

/* Returns why this entry is left out, or NULL. Sets *problem if the whole archive is spoilt. */
static const char *make_leaf(struct unpacking *unpacking, struct archive_entry *entry, int folder,
                             const char *name, char **problem)
{
    unlinkat(folder, name, 0); /* the later entry wins, as with tar */
    if (archive_entry_hardlink(entry))
        return make_hard_link(unpacking->root, archive_entry_hardlink(entry), folder, name);
    if (archive_entry_symlink(entry))
        return symlinkat(archive_entry_symlink(entry), folder, name) == 0 ? NULL : explain_errno();
    if (archive_entry_filetype(entry) != AE_IFREG)
        return "it is not a regular file";
    int file = openat(folder, name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file < 0)
        return explain_errno();
    uint64_t limit = name_size_limit(name);
    if (limit > 0)
        *problem = copy_data(unpacking, file, (uint64_t)archive_entry_size(entry), limit);
    close(file);
    return NULL;
}

static char *count_entry(struct unpacking *unpacking, struct archive_entry *entry)
{
    return allowance_spend(unpacking->allowance, 1, (uint64_t)archive_entry_size(entry));
}

static char *unpack_entry(struct unpacking *unpacking, struct archive_entry *entry)
{
    char *problem = NULL;
    const char *raw = archive_entry_pathname(entry);
    OWNED char *path = decode_name(raw ? raw : "an entry");
    OWNED_STRINGS struct strings parts = {0};
    const char *refusal = raw ? split_path(path, &parts) : "its name cannot be read";
    if (!refusal && parts.count > 0) {
        bool leaf = archive_entry_filetype(entry) != AE_IFDIR && !text_ends_with(path, "\\");
        int folder = open_folders(unpacking->root, &parts, parts.count - leaf);
        if (folder < 0)
            refusal = explain_errno();
        else if (leaf)
            refusal = make_leaf(unpacking, entry, folder, parts.items[parts.count - 1], &problem);
        if (folder >= 0)
            close(folder);
    }
    if (refusal && unpacking->refused->count < MAX_REFUSALS_TOLD)
        strings_addf(unpacking->refused, "%.200s was refused: %s.", path, refusal);
    return problem;
}

/* Not every format and filter: some start other programs. A zip is read from its index, so that
 * skipping an entry costs nothing and a download that was cut short is noticed. */
static struct archive *new_reader(void)
{
    struct archive *reader = archive_read_new();
    if (!reader)
        fatal(EXIT_BROKEN, "out of memory");
    archive_read_support_format_zip_seekable(reader);
    archive_read_support_format_tar(reader);
    archive_read_support_format_7zip(reader);
    archive_read_support_filter_gzip(reader);
    archive_read_support_filter_bzip2(reader);
    archive_read_support_filter_xz(reader);
    archive_read_support_filter_zstd(reader);
    return reader;
}

static char *for_each_entry(struct unpacking *unpacking, const char *archive,
                            char *(*visit)(struct unpacking *, struct archive_entry *))
{
    struct archive *reader = unpacking->reader = new_reader();
    bool opened = archive_read_open_filename(reader, archive, BLOCK_SIZE) == ARCHIVE_OK;
    char *problem = opened ? NULL : reader_problem(reader);
    while (!problem) {
        struct archive_entry *entry;
        int status = archive_read_next_header(reader, &entry);
        if (status == ARCHIVE_EOF)
            break;
        bool readable = status == ARCHIVE_OK || status == ARCHIVE_WARN;
        problem = readable ? visit(unpacking, entry) : reader_problem(reader);
    }
    archive_read_free(reader);
    return problem;
}

char *unpack(const char *archive, const char *folder, struct allowance *allowance,
             struct strings *refused)
{
    int root = open(folder, O_DIRECTORY | O_CLOEXEC);
    if (root < 0)
        fatal(EXIT_BROKEN, "cannot open %s: %s", folder, strerror(errno));

    /* libarchive gives names in the locale's encoding, and none at all if they do not fit it. */
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    locale_t before = uselocale(utf8);
    struct unpacking unpacking = {NULL, root, allowance, refused};
    /* Counting first refuses an archive that passes a limit before anything is written. */
    char *problem = for_each_entry(&unpacking, archive, count_entry);
    if (!problem)
        problem = for_each_entry(&unpacking, archive, unpack_entry);
    uselocale(before);
    if (utf8)
        freelocale(utf8);
    close(root);
    return problem;
}
