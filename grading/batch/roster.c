#include "batch/roster.h"

#include "batch/digest.h"
#include "batch/store.h"
#include "process/scratch.h"
#include "submission/names.h"
#include "util/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    MAX_STUDENTS = 100000,
    MAX_CLASS_ENTRIES = 2000000,
    MAX_CLASS_GIB = 64,
    MAX_WRAPPERS = 8,
    MAX_KEY_SIZE = 200,
    SHORTENED_KEY_CHARACTERS = 40,
};

static void list_entries(const char *folder, struct strings *entries)
{
    OWNED_STRINGS struct strings all = {0};
    if (!folder_list(folder, &all))
        fatal(EXIT_USAGE, "cannot read %s: %s", folder, strerror(errno));
    for (size_t i = 0; i < all.count; i++) {
        if (!name_is_clutter(all.items[i]))
            strings_add(entries, all.items[i]);
    }
}

static mode_t entry_mode(const char *folder, const char *name)
{
    OWNED char *path = text_format("%s/%s", folder, name);
    struct stat status;
    return lstat(path, &status) == 0 ? status.st_mode : 0;
}

/* Canvas makes no folders, so a folder such as "team_1_2_final" is just a folder. */
static struct sender sender_of(const struct roster *roster, const char *folder, const char *entry)
{
    struct sender sender = sender_parse(entry);
    if (roster->plain_names || (sender.site == SITE_CANVAS && S_ISDIR(entry_mode(folder, entry))))
        return (struct sender){0};
    return sender;
}

enum contents {
    ONE_STUDENTS_WORK,
    ONE_ENTRY,
    SEVERAL_ENTRIES,
    SITE_DOWNLOAD,
};

static enum contents contents_of(const struct roster *roster, const char *folder)
{
    OWNED_STRINGS struct strings entries = {0};
    list_entries(folder, &entries);
    bool work = entries.count == 0;
    for (size_t i = 0; i < entries.count; i++) {
        const char *name = entries.items[i];
        if (sender_of(roster, folder, name).site != SITE_NONE)
            return SITE_DOWNLOAD;
        work |= text_equal(name, "labs") || text_equal(name, "src") || text_ends_with(name, ".c");
    }
    return work ? ONE_STUDENTS_WORK : entries.count == 1 ? ONE_ENTRY : SEVERAL_ENTRIES;
}

/* Returns the new folder, or NULL with *problem set. */
static char *unpack_class(struct roster *roster, const char *archive, unsigned level,
                          char **problem)
{
    struct allowance allowance = {MAX_CLASS_ENTRIES, (uint64_t)MAX_CLASS_GIB << 30, 0, 0};
    OWNED char *folder = text_format("%s/%u", roster->scratch, level);
    if (!folder_create(folder))
        fatal(EXIT_BROKEN, "cannot create %s: %s", folder, strerror(errno));
    *problem = unpack(archive, folder, &allowance, &roster->warnings);
    return *problem ? NULL : text_copy(folder);
}

/* The folder or archive that is all there is in `folder`, as a folder. Else NULL. */
static char *open_only_entry(struct roster *roster, const char *folder, unsigned level)
{
    if (contents_of(roster, folder) != ONE_ENTRY)
        return NULL;
    OWNED_STRINGS struct strings entries = {0};
    list_entries(folder, &entries);
    OWNED char *path = text_format("%s/%s", folder, entries.items[0]);
    mode_t mode = entry_mode(folder, entries.items[0]);
    if (S_ISDIR(mode))
        return text_copy(path);
    OWNED char *problem = NULL;
    return S_ISREG(mode) && name_is_archive(path) ? unpack_class(roster, path, level, &problem)
                                                  : NULL;
}

/* People pack the folder rather than its contents, and then pack that again. But the only entry
 * may also be the only student, so go down only if a class turns up. */
static void unwrap(struct roster *roster, bool was_packed)
{
    char *folder = text_copy(roster->folder);
    for (unsigned level = 1; folder && level <= MAX_WRAPPERS; level++) {
        char *inner = open_only_entry(roster, folder, level);
        free(folder);
        folder = inner;
        enum contents contents = folder ? contents_of(roster, folder) : ONE_STUDENTS_WORK;
        if (contents == SITE_DOWNLOAD || (contents == SEVERAL_ENTRIES && was_packed)) {
            free(roster->folder);
            roster->folder = text_copy(folder);
        }
    }
    free(folder);
}

static char *one_line(const char *text)
{
    char *line = text_printable(text);
    for (char *at = strpbrk(line, "\n\t"); at; at = strpbrk(at, "\n\t"))
        *at = ' ';
    return line;
}

static char *copy_part(struct name_part part)
{
    OWNED char *text = text_slice(part.start, part.length);
    return one_line(text);
}

static char *key_of(const struct student *student)
{
    OWNED_STRINGS struct strings whole = {0};
    bool suffixed = *student->id || store_reserves(student->name);
    strings_addf(&whole, "%s%s%s", student->name, suffixed ? "_" : "", student->id);
    const char *key = whole.items[0];
    if (*key && *key != '.' && strlen(key) <= MAX_KEY_SIZE)
        return text_copy(key);
    OWNED char *digest = digest_strings(&whole);
    return text_format("%.12s-%.*s", digest, (int)text_prefix_size(key, SHORTENED_KEY_CHARACTERS),
                       key);
}

static struct student student_of(struct sender sender, const char *entry, bool folder)
{
    struct student student = {.site = sender.site, .late = sender.late};
    if (sender.site == SITE_NONE) {
        OWNED char *stem = folder ? text_copy(entry) : name_without_archive_suffix(entry);
        student.name = one_line(stem);
        student.id = text_copy("");
    } else {
        student.name = copy_part(sender.name);
        student.id = copy_part(sender.id);
    }
    student.key = key_of(&student);
    strings_add(&student.entries, entry);
    return student;
}

static void student_free(struct student *student)
{
    free(student->key);
    free(student->name);
    free(student->id);
    strings_free(&student->entries);
}

static int compare_students(const void *left, const void *right)
{
    const struct student *a = left, *b = right;
    int order = strcmp(a->key, b->key);
    return order ? order : strcmp(a->entries.items[0], b->entries.items[0]);
}

static void join_namesakes(struct roster *roster)
{
    qsort(roster->students, roster->count, sizeof *roster->students, compare_students);
    size_t kept = 0;
    for (size_t i = 0; i < roster->count; i++) {
        struct student *student = &roster->students[i];
        if (kept == 0 || !text_equal(roster->students[kept - 1].key, student->key)) {
            roster->students[kept++] = *student;
            continue;
        }
        strings_add_all(&roster->students[kept - 1].entries, &student->entries);
        roster->students[kept - 1].late |= student->late;
        student_free(student);
    }
    roster->count = kept;
}

static void enrol(struct roster *roster, const char *entry, const char *output)
{
    OWNED char *path = text_format("%s/%s", roster->folder, entry);
    mode_t mode = entry_mode(roster->folder, entry);
    if (S_ISDIR(mode) && ((output && path_below(output, path)) || store_exists(path)))
        return;
    struct sender sender = sender_of(roster, roster->folder, entry);
    if (sender.site != SITE_NONE)
        roster->site = sender.site;
    if (sender.site != SITE_NONE || S_ISDIR(mode) || S_ISLNK(mode) || name_is_archive(entry))
        roster->students[roster->count++] = student_of(sender, entry, S_ISDIR(mode));
    else
        strings_addf(&roster->warnings, "%s was passed over: its name shows no student.", entry);
}

static char *open_class(struct roster *roster, const char *input)
{
    char *real = realpath(input, NULL);
    if (!real)
        fatal(EXIT_USAGE, "cannot read %s: %s", input, strerror(errno));
    if (folder_exists(real))
        return real;
    char *problem;
    char *folder = unpack_class(roster, real, 0, &problem);
    if (!folder)
        fatal(EXIT_USAGE, "cannot use %s: %s. Download it again, or unpack it and name the folder.",
              input, problem);
    free(real);
    return folder;
}

struct roster roster_read(const char *input, bool plain_names, const char *output)
{
    struct roster roster = {.plain_names = plain_names, .scratch = scratch_create()};
    roster.folder = open_class(&roster, input);
    unwrap(&roster, !folder_exists(input));

    OWNED_STRINGS struct strings entries = {0};
    list_entries(roster.folder, &entries);
    OWNED char *real_output = realpath(output, NULL);
    roster.students = allocate(entries.count, sizeof *roster.students);
    for (size_t i = 0; i < entries.count; i++)
        enrol(&roster, entries.items[i], real_output);
    join_namesakes(&roster);
    if (roster.count == 0)
        fatal(EXIT_USAGE,
              "%s holds no student. A class is a folder or an archive for each student, or a "
              "Canvas or Moodle download. For one submission, use futexlab grade.",
              input);
    if (roster.count > MAX_STUDENTS)
        fatal(EXIT_USAGE, "%s passes the limit of %d students. Split it.", input, MAX_STUDENTS);
    return roster;
}

void roster_free(struct roster *roster)
{
    for (size_t i = 0; i < roster->count; i++)
        student_free(&roster->students[i]);
    free(roster->students);
    free(roster->folder);
    scratch_remove(roster->scratch);
    strings_free(&roster->warnings);
}

struct gathered roster_gather(const struct roster *roster, const struct student *student)
{
    struct gathered gathered = gathered_create();
    OWNED_STRINGS struct strings used = {0};
    for (size_t i = 0; i < student->entries.count; i++) {
        const char *entry = student->entries.items[i];
        struct name_part file = sender_of(roster, roster->folder, entry).file;
        bool alone = student->entries.count == 1 && S_ISDIR(entry_mode(roster->folder, entry));
        const char *own_name = file.length > 0 ? file.start : entry;

        /* Two files of one name both stay, so that the report can name them. */
        bool apart = strings_contain(&used, own_name);
        OWNED char *name = apart ? text_format("%s/%s", entry, own_name) : text_copy(own_name);
        strings_add(&used, own_name);
        OWNED char *path = text_format("%s/%s", roster->folder, entry);
        if (!name_is_clutter(own_name))
            gathered_add(&gathered, path, alone ? "" : name);
    }
    return gathered;
}
