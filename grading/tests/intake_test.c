/* Archives and folders of a class, as people send them and as they should not. */
#include "batch/roster.h"
#include "process/scratch.h"
#include "tests/support/unit.h"
#include "util/files.h"

#include <archive.h>
#include <archive_entry.h>
#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct member {
    const char *path;
    const char *text;
    const char *copy_of; /* a file in the test's folder */
    const char *symlink;
    const char *hardlink;
};

#define MEMBERS(...) ((const struct member[]){__VA_ARGS__, {0}})

static void add_member(struct archive *archive, const struct member *member)
{
    size_t size = member->text ? strlen(member->text) : 0;
    OWNED char *copy = member->copy_of ? file_read(member->copy_of, SIZE_MAX, &size) : NULL;
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, member->path);
    archive_entry_set_mode(entry, (member->symlink ? AE_IFLNK : AE_IFREG) | 0644);
    archive_entry_set_size(entry, (la_int64_t)size);
    if (member->symlink)
        archive_entry_set_symlink(entry, member->symlink);
    if (member->hardlink)
        archive_entry_set_hardlink(entry, member->hardlink);
    assert_true(archive_write_header(archive, entry) >= ARCHIVE_WARN);
    if (size > 0)
        assert_int_equal(archive_write_data(archive, copy ? copy : member->text, size), size);
    archive_entry_free(entry);
}

static void pack(const char *name, const struct member *members)
{
    struct archive *archive = archive_write_new();
    assert_int_equal(archive_write_set_format_filter_by_ext(archive, name), ARCHIVE_OK);
    archive_write_set_bytes_in_last_block(archive, 1);
    assert_int_equal(archive_write_open_filename(archive, name), ARCHIVE_OK);
    for (; members->path; members++)
        add_member(archive, members);
    archive_write_free(archive);
}

static struct strings found;
static size_t prefix_length;

static int note_file(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)walk;
    assert_true(type == FTW_F || type == FTW_D);
    OWNED char *text = file_read(path, 100, NULL);
    if (text)
        strings_addf(&found, " %s=%s", path + prefix_length, text);
    else if (type == FTW_F)
        strings_addf(&found, " %s:%ld", path + prefix_length, (long)status->st_size);
    return 0;
}

/* A line for each student: key, files with their text, refusals. Then the class's warnings. */
static void assert_class(const char *input, const char *expected)
{
    struct roster roster = roster_read(input, false, "results");
    OWNED char *got = text_copy("");
    for (size_t i = 0; i < roster.count; i++) {
        struct gathered gathered = roster_gather(&roster, &roster.students[i]);
        prefix_length = strlen(gathered.folder) + 1;
        nftw(gathered.folder, note_file, 8, FTW_PHYS);
        strings_sort(&found);
        for (size_t j = 0; j < gathered.refusals.count; j++)
            strings_addf(&found, " [%s]", gathered.refusals.items[j]);
        OWNED char *line = strings_join(&found, "");
        text_extend(&got, "%s:%s\n", roster.students[i].key, line);
        strings_free(&found);
        gathered_free(&gathered);
    }
    for (size_t i = 0; i < roster.warnings.count; i++)
        text_extend(&got, "%s\n", roster.warnings.items[i]);
    assert_string_equal(got, expected);
    roster_free(&roster);
}

UNIT_TEST(every_format_gives_the_same_class)
{
    const char *names[] = {"c.zip", "c.tar", "c.tar.gz", "c.tar.bz2", "c.tar.xz", "c.7z"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        pack(names[i],
             MEMBERS({"./hw/a/x.c", .text = "1"}, {"hw/b c/d/e/Y.C", .text = "2"},
                     {"hw/f/essay.pdf", .text = "3"}, {"__MACOSX/hw/a/._x.c", .text = "junk"},
                     {"hw/a/.git/z.c", .text = "junk"}, {"hw/a/._x.c", .text = "junk"},
                     {"hw/notes.txt", .text = "4"}));
        assert_class(names[i], "a: x.c=1\nb c: d/e/Y.C=2\nf: essay.pdf=\n"
                               "notes.txt was passed over: its name shows no student.\n");
    }
}

UNIT_TEST(a_lone_student_is_no_wrapper)
{
    pack("c.zip", MEMBERS({"a/labs/01-x/x.c", .text = "1"}, {"a/docs/y.md", .text = "2"}));
    assert_class("c.zip", "a: docs/y.md= labs/01-x/x.c=1\n");
    pack("c.zip", MEMBERS({"a/deep/er/x.c", .text = "1"}));
    assert_class("c.zip", "a: deep/er/x.c=1\n");
}

UNIT_TEST(what_make_left_is_passed_over)
{
    pack("old.tar.gz", MEMBERS({"x.c", .text = "old"}));
    pack("c.zip",
         MEMBERS({"a/labs/x.c", .text = "1"}, {"a/Makefile", .text = ""},
                 {"a/build/x.c", .text = "old"}, {"a/submission.tar.gz", .copy_of = "old.tar.gz"},
                 {"b/build/x.c", .text = "2"}));
    assert_class("c.zip", "a: Makefile= labs/x.c=1\nb: build/x.c=2\n");
}

UNIT_TEST(site_downloads)
{
    pack("own.zip", MEMBERS({"x.c", .text = "3"}));
    pack("c.zip",
         MEMBERS({"a_1_10_x.c", .text = "1"}, {"a_1_11_y-1.c", .text = "2"},
                 {"a_1_12_x.c", .text = "4"}, {"a_LATE_2_13_own.zip", .copy_of = "own.zip"},
                 {"b_3_text.html", .text = "5"}));
    const char *canvas =
        "a_1: a_1_12_x.c/x.c=4 x.c=1 y-1.c=2\na_2: own.zip/x.c=3\nb_3: text.html=\n";
    assert_class("c.zip", canvas);
    pack("again.zip", MEMBERS({"download/c.zip", .copy_of = "c.zip"}));
    assert_class("again.zip", canvas);

    pack("m.zip", MEMBERS({"A B_1_assignsubmission_file_/x.c", .text = "1"},
                          {"C D_2_assignsubmission_file/x.c", .text = "2"},
                          {"E F_3_assignsubmission_file_x.c", .text = "3"},
                          {"E F_3_assignsubmission_onlinetext_onlinetext.html", .text = "4"}));
    assert_class("m.zip", "A B_1: x.c=1\nC D_2: x.c=2\nE F_3: onlinetext.html= x.c=3\n");
}

UNIT_TEST(names_in_old_encodings)
{
    pack("c.zip", MEMBERS({"1 \xc3\xa9/x.c", .text = "1"}, {"2 \x82/x.c", .text = "2"},
                          {"3 \xe9/x.c", .text = "3"}, {"4\\win\\x.c", .text = "4"},
                          {"5\nx/x.c", .text = "5"}, {"grades.csv/x.c", .text = "6"}));
    assert_class("c.zip", "1 é: x.c=1\n2 é: x.c=2\n3 é: x.c=3\n4: win/x.c=4\n5 x: x.c=5\n"
                          "grades.csv_: x.c=6\n");
}

UNIT_TEST(long_names_give_distinct_usable_keys)
{
    char name[201] = {0};
    memset(name, '\xe9', sizeof name - 1); /* twice as long in UTF-8 */
    for (int i = 0; i < 2; i++) {
        OWNED char *folder = text_format("class/%s%d", name, i);
        assert_true(folder_create(folder));
    }
    struct roster roster = roster_read("class", false, "results");
    assert_int_equal(roster.count, 2);
    assert_true(folder_create(roster.students[0].key));
    roster_free(&roster);
}

static void paths_that_lead_outside(void **state)
{
    const char *here = *state;
    OWNED char *absolute = text_format("%s/escaped.c", here);
    pack("c.tar",
         MEMBERS({"a/x.c", .text = "1"}, {"a/../b/y.c", .text = "2"}, {absolute, .text = "3"},
                 {"b/door", .symlink = here}, {"b/door/escaped.c", .text = "4"},
                 {"c/x.c", .symlink = absolute}, {"c/x.c", .text = "5"}));
    OWNED char *expected = text_format(
        "a: x.c=1\nb: [door was refused: it is a link that leads outside the submission.]\n"
        "c: x.c=5\na/../b/y.c was refused: its path leads outside the archive.\n"
        "%s was refused: its path leads outside the archive.\n"
        "b/door/escaped.c was refused: its path goes through a link or a file.\n",
        absolute);
    assert_class("c.tar", expected);
    assert_false(file_exists(absolute));
}

static void links_stay_in_their_submission(void **state)
{
    OWNED char *secret = text_format("%s/secret.c", (const char *)*state);
    assert_true(file_write_text(secret, "secret"));
    pack("own.tar", MEMBERS({"x.c", .hardlink = secret}, {"y.c", .symlink = secret}));
    pack("c.tar",
         MEMBERS({"a/v2.c", .text = "1"}, {"a/x.c", .symlink = "v2.c"}, {"a/loop", .symlink = "."},
                 {"a/y.c", .hardlink = "a/v2.c"}, {"b/x.c", .symlink = "../a/v2.c"},
                 {"c.tar", .copy_of = "own.tar"}, {"d", .symlink = "a"}));
    assert_class("c.tar",
                 "a: v2.c=1 x.c=1 y.c=1\n"
                 "b: [x.c was refused: it is a link that leads outside the submission.]\n"
                 "c: [x.c was refused: it is a link that leads outside the archive.]"
                 " [c.tar/y.c was refused: it is a link that leads outside the submission.]\n"
                 "d: [d was refused: it is a link that leads outside the submission.]\n");
}

UNIT_TEST(nesting_is_limited)
{
    pack("1.zip", MEMBERS({"x.c", .text = "1"}));
    pack("2.zip", MEMBERS({"1.zip", .copy_of = "1.zip"}));
    pack("3.zip", MEMBERS({"2.zip", .copy_of = "2.zip"}));
    pack("4.zip", MEMBERS({"3.zip", .copy_of = "3.zip"}));
    pack("5.zip", MEMBERS({"4.zip", .copy_of = "4.zip"}));
    pack("c.zip", MEMBERS({"a.zip", .copy_of = "4.zip"}, {"b.zip", .copy_of = "5.zip"}));
    assert_class("c.zip", "a: a.zip/3.zip/2.zip/1.zip/x.c=1\nb: [b.zip/4.zip/3.zip/2.zip/1.zip was "
                          "refused: archives are nested more than 4 deep.]\n");
}

UNIT_TEST(an_oversized_source_stays_oversized)
{
    assert_true(file_write_text("big", "") && truncate("big", 3 << 20) == 0);
    pack("c.zip", MEMBERS({"a/x.c", .copy_of = "big"}, {"b/x.c", .text = "1"}));
    assert_class("c.zip", "a: x.c:1048577\nb: x.c=1\n");
}

static void assert_stops(const char *archive, struct allowance allowance, const char *cause)
{
    OWNED_STRINGS struct strings refused = {0};
    char *folder = scratch_create();
    OWNED char *problem = unpack(archive, folder, &allowance, &refused);
    assert_non_null(problem);
    assert_non_null(strstr(problem, cause));
    OWNED char *first = text_format("%s/a.c", folder);
    assert_false(file_exists(first));
    scratch_remove(folder);
}

UNIT_TEST(unpacking_stops_at_a_limit_or_damage)
{
    assert_true(file_write_text("big", "") && truncate("big", 3 << 20) == 0);
    pack("c.zip",
         MEMBERS({"a.c", .text = "1"}, {"film.mp4", .copy_of = "big"}, {"last.c", .text = "2"}));
    assert_stops("c.zip", (struct allowance){2, 1 << 30, 0, 0}, "limit of 2 files");
    assert_stops("c.zip", (struct allowance){9, 2 << 20, 0, 0}, "limit of 2 MiB");
    assert_int_equal(truncate("c.zip", 1000), 0);
    assert_stops("c.zip", (struct allowance){9, 1 << 30, 0, 0}, "damaged");
}

static int enter_new_folder(void **state)
{
    *state = scratch_create();
    return chdir(*state);
}

static int remove_folder(void **state)
{
    scratch_remove(*state);
    return 0;
}

#define IN_NEW_FOLDER(test) cmocka_unit_test_setup_teardown(test, enter_new_folder, remove_folder)

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_NEW_FOLDER(every_format_gives_the_same_class),
        IN_NEW_FOLDER(a_lone_student_is_no_wrapper),
        IN_NEW_FOLDER(what_make_left_is_passed_over),
        IN_NEW_FOLDER(site_downloads),
        IN_NEW_FOLDER(names_in_old_encodings),
        IN_NEW_FOLDER(long_names_give_distinct_usable_keys),
        IN_NEW_FOLDER(paths_that_lead_outside),
        IN_NEW_FOLDER(links_stay_in_their_submission),
        IN_NEW_FOLDER(nesting_is_limited),
        IN_NEW_FOLDER(an_oversized_source_stays_oversized),
        IN_NEW_FOLDER(unpacking_stops_at_a_limit_or_damage),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
