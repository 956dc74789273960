#include "check/check.h"
#include "study/hints_file.h"
#include "util/files.h"

void check_list_answers(const char *folder, struct strings *paths)
{
    OWNED_STRINGS struct strings names = {0};
    folder_list(folder, &names);
    for (size_t i = 0; i < names.count; i++)
        if (text_ends_with(names.items[i], ".c"))
            strings_addf(paths, "%s/%s", folder, names.items[i]);
}

static void require_files(const char *folder, const char *names, struct strings *faults)
{
    OWNED_STRINGS struct strings list = {0};
    strings_add_words(&list, names);
    for (size_t i = 0; i < list.count; i++) {
        OWNED char *path = text_format("%s/%s", folder, list.items[i]);
        OWNED char *shown = path_for_display(path);
        if (!file_exists(path))
            strings_addf(faults, "%s is missing.", shown);
    }
}

static void require_c_file(const char *parent, const char *name, struct strings *faults)
{
    OWNED char *folder = text_format("%s/%s", parent, name);
    OWNED char *shown = path_for_display(folder);
    OWNED_STRINGS struct strings paths = {0};
    check_list_answers(folder, &paths);
    if (paths.count == 0)
        strings_addf(faults, "%s holds no C file.", shown);
}

static void check_hints(const struct lab *lab, struct strings *faults)
{
    OWNED char *path = text_format("%s/hints.md", lab->folder);
    OWNED char *text = file_read_text(path);
    OWNED_STRINGS struct strings hints = {0};
    if (text == NULL)
        return;
    hints_read(text, HINTS_FIRST_TOPIC, &hints);
    if (hints.count == 0)
        strings_add(faults,
                    "hints.md has no section '## " HINTS_FIRST_TOPIC "' with a numbered hint.");
}

static void check_place_in_course(const struct course *course, const struct lab *lab,
                                  struct strings *faults)
{
    for (size_t i = 0; i < lab->needs.count; i++) {
        const struct lab *needed = course_find_lab(course, lab->needs.items[i]);
        if (needed == NULL || needed >= lab)
            strings_addf(faults, "lab.ini needs '%s', which is no earlier lab.",
                         lab->needs.items[i]);
    }
    for (const struct lab *other = course->labs; other < course->labs + course->lab_count; other++)
        if (other != lab && (other->number == lab->number || text_equal(other->name, lab->name)))
            strings_addf(faults, "labs/%s has the same name or number.", other->id);
}

static void check_tiers(const struct lab *lab, struct strings *faults)
{
    for (size_t i = 0; i < lab->test_count; i++)
        if (lab->tests[i].tier == TIER_SAFETY)
            return;
    strings_add(faults, "lab.ini has no safety test, so doing nothing could earn points.");
}

void check_folders(const struct course *course, const struct lab *lab, const char *path,
                   struct strings *faults)
{
    OWNED char *own =
        text_format("README.md hints.md tests/starter.txt %s.h %s.c", lab->name, lab->name);
    OWNED char *solved = text_format("README.md %s.c", lab->name);
    if (lab->problem)
        strings_add(faults, lab->problem);
    else
        check_tiers(lab, faults);
    require_files(lab->folder, own, faults);
    require_c_file(lab->folder, "tests", faults);
    require_files(path, solved, faults);
    require_c_file(path, "wrong", faults);
    check_hints(lab, faults);
    check_place_in_course(course, lab, faults);
}
